"""The one door of the API: token, administration, role, size, and repeats, in this order."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from axes.helpers import get_client_ip_address
from django.core.cache import cache
from django.core.exceptions import RequestDataTooBig
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from ninja import Router
from ninja.decorators import decorate_view
from ninja.security import HttpBearer

from notices.ge06.messages import _
from notices.models import Membership, Role
from notices.operations import readiness
from notices.operations.repeats import answer_once
from notices.operations.tokens import member_for

from . import errors, reading
from .errors import RefusalError
from .schemas import Error

WRONG_TOKENS = 20
WRONG_TOKEN_SECONDS = 60

View = Callable[..., Any]
_SYMBOL = {
    "in": "path",
    "name": "symbol",
    "required": True,
    "description": "The administration's ITU symbol, such as SUI.",
    "schema": {"type": "string"},
}
_KEY = {
    "in": "header",
    "name": "Idempotency-Key",
    "description": "A repeat with the same key gets the first answer, and does nothing.",
    "schema": {"type": "string", "minLength": 1, "maxLength": 255},
}
_ERRORS = frozenset(errors.STATUSES.values()) - {405}

router = Router()


class Request(HttpRequest):
    member: Membership


class Bearer(HttpBearer):
    """Puts the scheme into the description. The guard has judged the token by now."""

    def authenticate(self, request: HttpRequest, token: str) -> object:
        return getattr(request, "member", None)


def route(
    method: str,
    path: str,
    role: Role,
    answers: dict[int, Any],
    *,
    takes_file: bool = False,
    writes: bool = True,
    needs_counts: bool = False,
    **description: Any,
) -> Callable[[View], View]:
    """Declare a route. One that `needs_counts` acts on readiness, which an upgrade outdates."""
    takes_key = method == "POST" and writes

    def guard(run: View) -> View:
        @wraps(run)
        def guarded(request: Request, symbol: str, **arguments: Any) -> Any:
            scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
            member = member_for(secret.strip()) if scheme.lower() == "bearer" else None
            if member is None:
                return _turn_away(request)
            request.member = member
            _admit(request, symbol, role, takes_file=takes_file)
            if needs_counts:
                readiness.catch_up(member)
            if takes_key and "Idempotency-Key" in request.headers:
                return _once(request, lambda: run(request, **arguments))
            return run(request, **arguments)

        return guarded

    parameters = [_SYMBOL, _KEY] if takes_key else [_SYMBOL]

    def declare(view: View) -> View:
        return router.api_operation(
            [method],
            path,
            response={**answers, _ERRORS: Error},
            operation_id=view.__name__,
            tags=[view.__module__.rpartition(".")[2]],
            openapi_extra={"parameters": parameters, **description},
        )(decorate_view(guard)(view))

    return declare


def _turn_away(request: HttpRequest) -> HttpResponse:
    """Only wrong tokens are held back, so one broken program does not stop its neighbours."""
    counter = f"wrong-tokens:{hash(get_client_ip_address(request))}"
    tries = 0
    if "Authorization" in request.headers:
        cache.add(counter, 0, WRONG_TOKEN_SECONDS)
        try:
            tries = cache.incr(counter)
        except ValueError:  # the minute has just ended
            tries = 1
    if tries > WRONG_TOKENS:
        response = errors.refusal("too-many-tries", _("Too many wrong tokens came from here."))
        response["Retry-After"] = WRONG_TOKEN_SECONDS
        return response
    problem = _("Send a valid token in the header “Authorization: Bearer TOKEN”.")
    response = errors.refusal("unauthorized", problem)
    response["WWW-Authenticate"] = "Bearer"
    return response


def _admit(request: Request, symbol: str, role: Role, *, takes_file: bool) -> None:
    if symbol != request.member.symbol:
        raise Membership.DoesNotExist
    if request.member.role < role:
        raise RefusalError("forbidden", _("This needs the role %(role)s.", role=str(role.label)))
    length = request.headers.get("Content-Length", "")
    is_upload = takes_file and reading.is_upload(request)
    if not is_upload and length.isdecimal() and float(length) > errors.JSON_BYTES:
        raise RequestDataTooBig
    if reading.is_upload(request) and not takes_file:
        raise RefusalError("malformed", _("This route takes JSON, not a form."))
    for name, values in [*request.GET.lists(), *(request.POST.lists() if is_upload else [])]:
        reading.refuse_unstorable(name, values)


def _once(request: Request, run: Callable[[], HttpResponse]) -> HttpResponse:
    key = request.headers["Idempotency-Key"]
    if not (0 < len(key) <= 255 and key.isascii() and key.isprintable()):
        raise RefusalError("invalid", _("An Idempotency-Key has 1 to 255 ASCII characters."))

    def work() -> tuple[int, bytes]:
        try:
            with transaction.atomic():
                response = run()
        except Exception as error:  # noqa: BLE001 (a fault is raised again)
            response = errors.refusal_for(error)
        return response.status_code, response.content

    kept = answer_once(request.member, key, reading.digest_of(request), work)
    return HttpResponse(bytes(kept.content), "application/json", kept.status)
