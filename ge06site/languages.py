"""The language of an answer: the account's choice, then this browser's choice, then its setting."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.middleware.locale import LocaleMiddleware
from django.urls import reverse
from django.utils import translation

from notices.api.errors import is_for_api

from .health import Handler


class BrowserLanguage(LocaleMiddleware):
    """Asks no database, so it also serves the error pages."""

    def process_request(self, request: HttpRequest) -> None:
        if is_for_api(request):
            request.COOKIES.pop(settings.LANGUAGE_COOKIE_NAME, None)
        super().process_request(request)


def follow_account(get_response: Handler) -> Handler:
    """Costs no query: the check of the login loads the same user."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if not is_for_api(request) and request.path != reverse("too-large"):
            chosen = getattr(request.user, "language", "")
            if chosen in dict(settings.LANGUAGES):
                translation.activate(chosen)
        return get_response(request)

    return middleware
