"""Answers to the requests that a page's script makes."""

from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from .health import Handler


def keep_out_of_logins(get_response: Handler) -> Handler:
    """A late answer must not replace the cookies of a login in another tab."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if request.headers.get("HX-Request"):
            if response.get("Location", "").startswith(reverse("login")):
                return HttpResponse(status=401)
            response.cookies.clear()
        return response

    return middleware
