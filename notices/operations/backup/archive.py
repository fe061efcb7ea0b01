"""The backup file: gzipped lines of JSON. Every later release must go on reading format 1.

The first line is the heading. Each table is a line that names it and its columns, and then a
list for each row. A last line closes the file, and gzip's checksum covers all of them.
"""

import gzip
import json
import os
import zlib
from base64 import b64encode
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any

from notices.ge06.messages import ExplainedError, _
from notices.private_files import private_file

FORMAT = 1
_OPENING = b'{"backup_of":"ge06-notices",'
_CLOSING = b'"end"\n'
_DAMAGE = (gzip.BadGzipFile, EOFError, zlib.error)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """An empty file that only its owner can read. It takes the name once it is whole."""
    with private_file(path.parent, path.name) as part:
        yield part
        with part.open("r+b") as file:
            os.fsync(file.fileno())
        part.replace(path)


def _as_text(value: object) -> str:
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    raise TypeError(f"A backup cannot hold a {type(value).__name__} yet.")


def write(path: Path, migrations: list[str], lines: Iterable[object]) -> None:
    if path.exists() and not (path.is_file() and _is_replaceable(path)):
        raise ExplainedError(
            _("%(path)s exists and is not a backup. Choose another name.", path=str(path))
        )
    encode = json.JSONEncoder(separators=(",", ":"), default=_as_text).encode
    heading = {"backup_of": "ge06-notices", "format": FORMAT, "migrations": migrations}
    with (
        replacing(path) as part,
        part.open("wb") as file,
        gzip.GzipFile("", "wb", compresslevel=3, fileobj=file, mtime=0) as packed,
    ):
        packed.write(f"{encode(heading)}\n".encode())
        for line in lines:
            packed.write(f"{encode(line)}\n".encode())
        packed.write(_CLOSING)


def _is_replaceable(path: Path) -> bool:
    try:
        with gzip.open(path) as file:
            return file.read(len(_OPENING)) in {_OPENING, b""}
    except _DAMAGE:
        return False


def verify(path: Path) -> list[str]:
    """Read the file to its end, and return the migrations that its database had."""
    damaged = ExplainedError(
        _("%(path)s is cut short, damaged, or not a backup. Nothing was restored.", path=str(path))
    )
    try:
        with gzip.open(path) as file:
            first, last = file.readline(1_000_000), b""
            if not first.startswith(_OPENING):
                raise damaged
            while piece := file.read(1_000_000):
                last = (last + piece)[-len(_CLOSING) :]
        heading = json.loads(first)
        if heading["format"] > FORMAT:
            raise ExplainedError(
                _("%(path)s comes from a later release. Upgrade first.", path=str(path))
            )
        if last != _CLOSING:
            raise damaged
        return list(heading["migrations"])
    except (*_DAMAGE, ValueError, KeyError, TypeError) as error:
        raise damaged from error


def read(path: Path) -> Iterator[tuple[dict[str, Any], list[list[Any]]]]:
    """A table's line with some of its rows, a few megabytes at a time. Each table comes up."""
    table: dict[str, Any] = {}
    rows: list[list[Any]] = []
    size = 0
    with gzip.open(path) as file:
        file.readline()
        for line in file:
            is_row = line.startswith(b"[")
            if table and (not is_row or size > 2_000_000):
                yield table, rows
                rows, size = [], 0
            if is_row:
                rows.append(json.loads(line))
                size += len(line)
            elif line != _CLOSING:
                table = json.loads(line)
