"""Download one file whole, within limits of size and time, or say why not."""

import time
from concurrent.futures import Future, wait
from http.client import HTTPException, HTTPResponse, IncompleteRead
from threading import Thread
from typing import Any
from urllib.error import HTTPError, URLError
from urllib.parse import urlsplit
from urllib.request import HTTPRedirectHandler, Request, build_opener

from notices.ge06.messages import ExplainedError, Message, _, excerpt
from notices.ge06.progress import Progress

MOST_BYTES = 20_000_000
MOST_SECONDS = 300.0
MOST_SILENT_SECONDS = 30.0


class _SameHostOnly(HTTPRedirectHandler):
    """The user agreed to one host."""

    def redirect_request(self, req: Request, *answer: Any) -> Request | None:
        response, *_status, target = answer
        response.close()  # or its body would be read, however long it is
        was, goes = urlsplit(req.full_url), urlsplit(target)
        if goes.netloc != was.netloc or goes.scheme not in {was.scheme, "https"}:
            place = excerpt(f"{goes.scheme}://{goes.hostname}", 100)
            raise ExplainedError(
                _("The server redirects to another place, %(place)s.", place=place)
            )
        return super().redirect_request(req, *answer)


class _Transfer:
    def __init__(self, url: str) -> None:
        self.url, self.share = url, 0.0
        self.deadline = time.monotonic() + MOST_SECONDS
        self.content: Future[bytes] = Future()

    def run(self) -> None:
        # A new opener reads the proxy variables.
        opener = build_opener(_SameHostOnly)
        try:
            with opener.open(self.url, timeout=MOST_SILENT_SECONDS) as response:
                self.content.set_result(self._read(response))
        except Exception as error:  # noqa: BLE001 - raised again in the thread that waits
            self.content.set_exception(error)

    def _read(self, response: HTTPResponse) -> bytes:
        announced, content = response.length or 0, bytearray()
        while max(announced, len(content)) <= MOST_BYTES:
            self.check_time()
            if not (piece := response.read1(65_536)):
                if len(content) < announced:
                    raise IncompleteRead(b"")
                return bytes(content)
            content += piece
            self.share = len(content) / announced if announced else 0
        raise ExplainedError(_("It is over %(most)s MB.", most=MOST_BYTES // 10**6))

    def check_time(self) -> None:
        if time.monotonic() > self.deadline:
            raise ExplainedError(
                _("The download is too slow: it took over %(most)s s.", most=f"{MOST_SECONDS:g}")
            )


def download(url: str, progress: Progress) -> bytes:
    transfer = _Transfer(url)
    # A socket's timeout bounds neither the search for the host nor headers that trickle in.
    Thread(target=transfer.run, daemon=True).start()
    while not wait([transfer.content], timeout=0.2).done:
        transfer.check_time()
        progress(transfer.share)
    try:
        return transfer.content.result()
    except (OSError, HTTPException, ValueError) as error:
        raise ExplainedError(_cause(error)) from error


def _cause(error: BaseException | str) -> Message:
    match error:
        case HTTPError():
            error.close()
            if 300 <= error.code < 400:
                return _("The server redirects in a circle, or to no usable address.")
            return _("The server refused it, with HTTP status %(status)s.", status=error.code)
        case URLError():
            return _cause(error.reason)
        case TimeoutError():
            return _("The server was silent for %(most)s s.", most=f"{MOST_SILENT_SECONDS:g}")
        case IncompleteRead() | ConnectionResetError():
            return _("The download was cut off.")
        case OSError():
            cause = excerpt(error.strerror or str(error), 200)
            return _("The server or the proxy cannot be reached: %(cause)s.", cause=cause)
    # The error's own text may hold the proxy's password.
    return _("The server's answer, or the address of the proxy, cannot be read.")
