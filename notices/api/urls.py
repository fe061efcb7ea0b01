"""Put the routes together, and see to it that every answer under /api/ is the API's own."""

from functools import wraps
from typing import Any, NoReturn

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest
from django.urls import URLPattern, include, path, re_path
from django.utils.cache import add_never_cache_headers
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe
from ninja import NinjaAPI, Swagger
from ninja.errors import HttpError, ValidationError

from notices.ge06.messages import _

from . import drafts, errors, imports, jobs, submissions  # noqa: F401 (they declare the routes)
from .access import Bearer, View, router
from .reading import StrictParser

api = NinjaAPI(
    title="GE06 Notices",
    version="1",
    description="Make a token under “API tokens” in your menu, and enter it under “Authorize”."
    " What you try here is really done.",
    urls_namespace="api",
    auth=Bearer(),
    parser=StrictParser(),
    # Swagger UI would otherwise ask its makers' server for a badge.
    docs=Swagger({"validatorUrl": None}),
)
api.add_router("{symbol}/", router)


def _pass_on(_request: HttpRequest, error: Any) -> NoReturn:
    """An error must leave the transaction of a repeatable request before it becomes an answer."""
    raise error


for _kind in (Exception, Http404, HttpError, ValidationError):
    api.add_exception_handler(_kind, _pass_on)


def _answering_in_json(view: View) -> View:
    """No login and no CSRF check apply, because no cookie opens anything here."""

    @wraps(view)
    def answer(request: HttpRequest, **arguments: Any) -> Any:
        try:
            response = view(request, **arguments)
        except Exception as error:  # noqa: BLE001 (a fault is raised again)
            response = errors.refusal_for(error)
        if response.status_code == 405:
            allowed = response["Allow"]
            problem = _("This address takes only %(methods)s.", methods=allowed)
            response = errors.refusal("wrong-method", problem)
            response["Allow"] = allowed
        add_never_cache_headers(response)
        return response

    return login_not_required(csrf_exempt(answer))


def _nothing(_request: HttpRequest) -> NoReturn:
    raise Http404


patterns: list[URLPattern] = api.urls[0]  # type: ignore[assignment]
for _pattern in patterns:
    _is_description = _pattern.name in {"openapi-json", "openapi-view"}
    _view = require_safe(_pattern.callback) if _is_description else _pattern.callback
    _pattern.callback = _answering_in_json(_view)

urlpatterns = [
    path("v1/", include((patterns, "api"))),
    re_path("", _answering_in_json(_nothing)),
]
