"""Read a request strictly: what cannot be stored, or could mean two things, is refused."""

import json
from collections import Counter
from collections.abc import Iterable
from hashlib import sha256
from typing import Any

from django.forms import BaseForm
from django.http import HttpRequest
from ninja import UploadedFile
from ninja.parser import Parser

from notices.content.document import is_storable, storable
from notices.ge06 import limits
from notices.ge06.messages import _, excerpt

from .errors import RefusalError


def refuse_unstorable(name: str, value: object) -> None:
    for text in [name, *(value if isinstance(value, list) else [value])]:
        if isinstance(text, str) and not is_storable(text):
            problem = _(
                "“%(key)s” holds a NUL or half of a surrogate pair, which is not text.",
                key=excerpt(storable(name)),
            )
            raise RefusalError("invalid", problem)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, value in pairs:
        refuse_unstorable(key, value)
    if len(found := dict(pairs)) < len(pairs):
        ((key, _count),) = Counter(key for key, _value in pairs).most_common(1)
        raise RefusalError("invalid", _("“%(key)s” is given twice.", key=excerpt(key)))
    return found


class StrictParser(Parser):
    def parse_body(self, request: HttpRequest) -> dict[str, Any]:
        try:
            body = json.loads(request.body, object_pairs_hook=_object)
        except (json.JSONDecodeError, UnicodeDecodeError) as error:
            problem = _("The body is not JSON in UTF-8 (%(cause)s).", cause=str(error))
            raise RefusalError("malformed", problem) from error
        except (ValueError, RecursionError) as error:
            problem = _("The body holds a number that is too long, or is nested too deeply.")
            raise RefusalError("malformed", problem) from error
        if not isinstance(body, dict):
            raise RefusalError("invalid", _("The body must be a JSON object."))
        return body


def is_upload(request: HttpRequest) -> bool:
    return request.content_type == "multipart/form-data"


def digest_of(request: HttpRequest) -> str:
    """The same for a repeat, although each upload has a boundary of its own."""
    parts: list[object] = [request.get_full_path()]
    if is_upload(request):
        parts += sorted(request.POST.lists())
        for field, file in request.FILES.items():
            content = sha256()
            for chunk in file.chunks():  # type: ignore[union-attr]
                content.update(chunk)
            file.seek(0)  # type: ignore[union-attr]
            parts.append((field, str(file), content.hexdigest()))
    else:
        parts.append(request.body)
    return sha256(ascii(parts).encode()).hexdigest()


def name_and_content(file: UploadedFile) -> tuple[str, bytes]:
    if (file.size or 0) > limits.FILE_BYTES:
        raise RefusalError("too-large", limits.file_too_large())
    return storable(file.name or ""), file.read()


def refuse_unknown(given: Iterable[str], known: Iterable[str]) -> None:
    if unknown := set(given) - set(known):
        problem = _("There is no parameter “%(name)s”.", name=excerpt(min(unknown)))
        raise RefusalError("invalid", problem)


def cleaned(form: BaseForm) -> dict[str, Any]:
    """The pages' forms judge what both doors take."""
    if not form.is_valid():
        flaws = (f"{name}: {errors[0]}" for name, errors in form.errors.items())
        raise RefusalError("invalid", " ".join(flaws).replace("__all__: ", ""))
    return form.cleaned_data
