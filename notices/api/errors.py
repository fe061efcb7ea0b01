"""Every refusal as JSON, with a `code` that programs may rely on."""

from typing import Any

from django.core import exceptions
from django.http import Http404, HttpRequest, JsonResponse, UnreadablePostError
from django.http.multipartparser import MultiPartParserError
from ninja.errors import HttpError, ValidationError

from notices.content.plain import UnknownKeyError, WrongShapeError
from notices.ge06 import limits
from notices.ge06.messages import ExplainedError, Message, _, excerpt, joined
from notices.operations.by_version import NotEligibleError
from notices.operations.outcomes import ApproversOnlyError
from notices.operations.repeats import KeyReusedError
from notices.operations.seen import ChangedMeanwhileError

JSON_BYTES = 2_500_000
STATUSES = {
    "malformed": 400,
    "unauthorized": 401,
    "forbidden": 403,
    "not-found": 404,
    "wrong-method": 405,
    "stale": 409,
    "not-eligible": 409,
    "too-large": 413,
    "invalid": 422,
    "unknown-key": 422,
    "blocked": 422,
    "refused": 422,
    "key-reused": 422,
    "too-many-tries": 429,
    "fault": 500,
    "unavailable": 503,
}
#: The most special come first.
_CODES: dict[type[ExplainedError], str] = {
    ChangedMeanwhileError: "stale",
    NotEligibleError: "not-eligible",
    ApproversOnlyError: "forbidden",
    KeyReusedError: "key-reused",
    UnknownKeyError: "unknown-key",
    WrongShapeError: "invalid",
    ExplainedError: "refused",
}
_TOO_LARGE = (
    exceptions.RequestDataTooBig | exceptions.TooManyFieldsSent | exceptions.TooManyFilesSent
)
_UNREADABLE = HttpError | MultiPartParserError | UnreadablePostError | exceptions.BadRequest


class RefusalError(Exception):
    def __init__(self, code: str, message: Message | str, **details: object) -> None:
        self.code, self.message, self.details = code, message, details


def is_for_api(request: HttpRequest) -> bool:
    return request.path.startswith("/api/")


def refusal(code: str, message: Message | str, **details: object) -> JsonResponse:
    return JsonResponse({"code": code, "message": str(message), **details}, status=STATUSES[code])


def general_refusal(status: int) -> JsonResponse:
    """For what has no more to say than its status."""
    too_large = _(
        "The request is too large. A file may have %(file)s MB, and JSON %(json)s MB.",
        file=limits.FILE_BYTES // 10**6,
        json=f"{JSON_BYTES / 10**6:g}",
    )
    answers = {
        400: ("malformed", _("The request cannot be read.")),
        403: ("forbidden", _("The token's role is too low for this.")),
        404: ("not-found", _("There is nothing at this address.")),
        413: ("too-large", too_large),
        500: ("fault", _("The service has a fault. Its log says more.")),
        503: ("unavailable", _("The database does not answer. Try again soon.")),
    }
    return refusal(*answers[status])


def refusal_for(error: Exception) -> JsonResponse:
    """A fault of the service is raised again, so that Django logs it."""
    if isinstance(error.__cause__, RefusalError):
        error = error.__cause__  # ninja wraps what the parser raises
    if isinstance(error, RefusalError):
        return refusal(error.code, error.message, **error.details)
    if isinstance(error, ExplainedError):
        code = next(code for kind, code in _CODES.items() if isinstance(error, kind))
        return refusal(code, error.message)
    if isinstance(error, ValidationError):
        return refusal("invalid", joined(map(_flaw, error.errors[:10]), "; "))
    if isinstance(error, Http404 | exceptions.ObjectDoesNotExist):
        said = next((each for each in error.args if isinstance(each, Message)), None)
        return refusal("not-found", said) if said else general_refusal(404)
    if isinstance(error, exceptions.PermissionDenied):
        return general_refusal(403)
    if isinstance(error, _TOO_LARGE):
        return general_refusal(413)
    if isinstance(error, _UNREADABLE):
        return general_refusal(400)
    raise error


def _flaw(flaw: dict[str, Any]) -> str:
    where, *steps = flaw["loc"]
    # The first step into a body is only the name of the view's argument.
    place = ".".join(map(str, steps[1:] if where == "body" else steps)) or where
    return f"{excerpt(place)}: {flaw['msg']}"
