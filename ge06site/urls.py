from django.urls import include, path

from . import errors

urlpatterns = [
    path("too-large/", errors.too_large, name="too-large"),
    path("api/", include("notices.api.urls")),
    path("", include("notices.urls")),
]
handler400 = errors.bad_request
handler500 = errors.server_error
