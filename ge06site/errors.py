"""The error pages that need more than a template. None of them asks the database."""

import sqlite3
import sys

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string

from notices.api.errors import general_refusal, is_for_api
from notices.ge06 import limits

from .health import Handler

#: The largest file, and room for the form around it.
REQUEST_BYTES = limits.FILE_BYTES + 10_000_000


def _page(request: HttpRequest, status: int, **context: object) -> HttpResponse:
    if is_for_api(request):
        return general_refusal(status)
    # Drawn without the request, whose user and messages are in the database.
    return HttpResponse(render_to_string(f"{status}.html", context), status=status)


def _is_outage(error: BaseException | None) -> bool:
    """Looks at the causes too: the session store disguises a failed write as a bad request."""
    while error is not None:
        if isinstance(error, OperationalError | InterfaceError):
            # SQLite also calls faulty SQL "operational", and waiting does not mend that.
            return getattr(error.__cause__, "sqlite_errorcode", None) != sqlite3.SQLITE_ERROR
        error = error.__cause__ or error.__context__
    return False


def _unavailable(request: HttpRequest) -> HttpResponse:
    response = _page(request, 503)
    response["Retry-After"] = "5"
    return response


def server_error(request: HttpRequest) -> HttpResponse:
    """Django calls this for a fault in any view or middleware, while it handles the exception."""
    return _unavailable(request) if _is_outage(sys.exception()) else _page(request, 500)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        return too_large(request)
    return _unavailable(request) if _is_outage(exception) else _page(request, 400)


@login_not_required
def too_large(request: HttpRequest) -> HttpResponse:
    """It has a URL, so that a proxy can show it for an upload that it turns away itself."""
    return _page(request, 413, megabytes=limits.FILE_BYTES // 10**6)


def refuse_large_requests(get_response: Handler) -> Handler:
    """Django would first copy an upload of any size to the disk, whoever sends it."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.headers.get("Content-Length", "")
        is_too_large = length.isdecimal() and float(length) > REQUEST_BYTES
        return too_large(request) if is_too_large else get_response(request)

    return middleware
