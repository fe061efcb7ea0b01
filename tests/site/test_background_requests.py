from notices.models import User

BACKGROUND = {"HX-Request": "true"}


def test_a_poll_whose_login_has_ended_gets_401_and_no_cookie(web, owner, draft):
    User.objects.update(password="changed")
    response = web.post(owner.url("presence", draft.pk), headers=BACKGROUND)
    assert (response.status_code, list(response.cookies)) == (401, [])


def test_only_a_page_that_the_user_opens_sets_the_csrf_cookie(web):
    assert list(web.get("/SUI/", headers=BACKGROUND).cookies) == []
    assert list(web.get("/SUI/").cookies) == ["csrftoken"]
