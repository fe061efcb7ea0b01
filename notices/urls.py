from django.contrib.auth import views as auth
from django.urls import include, path, re_path

from .views import (
    accounts,
    administration,
    checking,
    drafts,
    editor,
    export,
    responses,
    submissions,
)

in_administration = [
    path("", drafts.draft_list, name="drafts"),
    path("new/", drafts.new, name="new"),
    path("delete/", drafts.delete, name="delete"),
    path("undelete/", drafts.undelete, name="undelete"),
    path("export/", export.export, name="export"),
    path("drafts/<int:pk>/", editor.editor, name="draft"),
    path("drafts/<int:pk>/duplicate/", drafts.duplicate, name="duplicate"),
    path("submissions/", submissions.submission_list, name="submissions"),
    path("submissions/<int:number>/", submissions.submission, name="submission"),
    path("submissions/<int:number>/file/", submissions.notice_file, name="submission-file"),
    path("check/", checking.check_file, name="check"),
    path("jobs/<int:pk>/", responses.job, name="job"),
    path("settings/", administration.settings, name="settings"),
]

urlpatterns = [
    path("", accounts.home, name="home"),
    path("setup/<slug:token>/", accounts.setup, name="setup"),
    path("login/", auth.LoginView.as_view(template_name="accounts/login.html"), name="login"),
    path("logout/", auth.LogoutView.as_view(), name="logout"),
    path("password/", accounts.change_password, name="password"),
    re_path(r"^(?P<symbol>[A-Z]{1,3})/", include(in_administration)),
]
