"""Keep secrets out of the log, whichever library writes the line."""

import logging
import re
from collections.abc import Iterable
from urllib.parse import quote, unquote

_HIDDEN = "[hidden]"
_TOKEN = re.compile(r"(/(?:setup|join|login/+link|password/+reset/+[\w-]+)/+)[\w-]+", re.IGNORECASE)
_API_TOKEN = re.compile(r"ge06_[\w-]{40,}")
_URL_PASSWORD = re.compile(r"(://[^\s:/@]*:)[^\s/]+(?=@)")


def _without_tokens(found: re.Match[str]) -> str:
    word = decoded = found[0]
    # A link inside `next=` is encoded once more at each redirect.
    for _depth in range(8):
        decoded = unquote(decoded)
    if not _TOKEN.search(decoded):
        return word
    # Quoted again, lest a decoded line break forge a line of the log.
    return quote(_TOKEN.sub(rf"\1{_HIDDEN}", decoded), safe="/:?&=[]()'\",")


class DiscreetFormatter(logging.Formatter):
    """Works on the finished text, so that it covers tracebacks too."""

    def __init__(self, secrets: Iterable[str]) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s %(message)s")
        spellings = {each for secret in secrets for each in (secret, quote(secret, safe=""))}
        self._secrets = sorted(spellings - {""}, key=len, reverse=True)

    def format(self, record: logging.LogRecord) -> str:
        text = re.sub(r"\S+", _without_tokens, super().format(record))
        text = _API_TOKEN.sub(_HIDDEN, text)
        for secret in self._secrets:
            text = text.replace(secret, _HIDDEN)
        return _URL_PASSWORD.sub(rf"\1{_HIDDEN}", text)
