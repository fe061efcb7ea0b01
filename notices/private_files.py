"""Temporary files in a folder that the operator chose."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def private_file(folder: Path, name: str) -> Iterator[Path]:
    """A new, empty file that only its owner can read. It is removed unless it was renamed.

    Not from `tempfile`: on Windows that takes a refusal for a name in use, and tries on and on.
    """
    path = folder / f".{name}.{secrets.token_hex(8)}.part"
    path.touch(mode=0o600, exist_ok=False)
    try:
        yield path
    finally:
        path.unlink(missing_ok=True)
