"""/health/, for load balancers and monitors."""

import logging
from collections.abc import Callable

from django.db import Error
from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed

from notices.models import User

logger = logging.getLogger(__name__)

Handler = Callable[[HttpRequest], HttpResponse]


def answer_probes(get_response: Handler) -> Handler:
    """The first middleware: a probe has no session, and may use any Host and plain HTTP.

    That is safe because the answer repeats nothing from the request.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        return (
            _health(request) if request.path in {"/health/", "/health"} else get_response(request)
        )

    return middleware


def _health(request: HttpRequest) -> HttpResponse:
    if request.method not in {"GET", "HEAD"}:
        return HttpResponseNotAllowed(["GET", "HEAD"])
    try:
        # A table, so that a database without the schema fails too.
        User.objects.exists()
        status, text = 200, "ok\n"
    except Error as error:
        logger.error("The database does not answer: %s", error)
        status, text = 503, "database unavailable\n"
    headers = {"Cache-Control": "no-store", "Content-Length": len(text)}
    return HttpResponse(text, "text/plain", status, headers=headers)
