"""Compress pages and static files, for users on slow links."""

import gzip
import re
from functools import lru_cache
from typing import Any

import brotli
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.middleware.gzip import GZipMiddleware
from django.utils.cache import patch_vary_headers
from whitenoise.middleware import WhiteNoiseMiddleware

_TEXT_TYPES = ("text/", "image/svg", "application/json")


class CompressedPages(GZipMiddleware):
    def process_response(self, request: HttpRequest, response: Any) -> Any:
        # A download keeps its bytes and its length, so that a browser notices one that is cut off.
        if response.streaming or response.has_header("Content-Disposition"):
            return response
        return super().process_response(request, response)


class CompressedStaticFiles(WhiteNoiseMiddleware):  # type: ignore[misc]
    """WhiteNoise wants files compressed beforehand, but we may have nowhere to write them.

    So a process compresses each file when it is first asked for, and keeps that in memory.
    """

    @staticmethod
    def serve(static_file: Any, request: HttpRequest) -> HttpResponseBase:
        plain = WhiteNoiseMiddleware.serve(static_file, request)
        patch_vary_headers(plain, ["Accept-Encoding"])
        encoding = _best_encoding(request.headers.get("Accept-Encoding", ""))
        is_whole = request.method == "GET" and plain.status_code == 200
        is_text = plain.get("Content-Type", "").startswith(_TEXT_TYPES)
        if not (encoding and is_whole and is_text) or plain.has_header("Content-Encoding"):
            return plain  # type: ignore[no-any-return]
        with plain.file_to_stream as file:
            content = _compressed(file.read(), encoding)
        response = HttpResponse(content, headers=plain.headers)
        response["Content-Encoding"], response["Content-Length"] = encoding, len(content)
        return response


def _best_encoding(header: str) -> str | None:
    offers = header.lower().replace(" ", "").split(",")
    accepted = {offer.partition(";")[0] for offer in offers if not re.search(r"q=[0.]+$", offer)}
    return next((name for name in ("br", "gzip") if name in accepted), None)


@lru_cache(maxsize=100)
def _compressed(content: bytes, encoding: str) -> bytes:
    if encoding == "br":
        # The highest quality would keep the first visitor waiting for longer than it saves.
        return bytes(brotli.compress(content, quality=9))
    return gzip.compress(content, mtime=0)
