"""Read the environment, and find the data folder and the secret key."""

import hashlib
import os
import secrets
from collections.abc import Callable
from contextlib import suppress
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import TypeVar

from platformdirs import user_data_path

from notices.ge06.messages import ExplainedError, Message, _
from notices.private_files import private_file

T = TypeVar("T")

#: Why each bad variable is bad. The system checks report them all, and the service stays down.
PROBLEMS: dict[str, Message] = {}


def text(name: str) -> str:
    return os.environ.get(name, "").strip()


def read(name: str, parse: Callable[[str], T], stand_in: T) -> T:
    """The stand-in only lets Django start far enough to run its checks."""
    try:
        return parse(text(name))
    except ExplainedError as error:
        PROBLEMS[name] = error.message
        return stand_in


def _data_folder() -> Path:
    return Path(text("GE06_DATA_DIR") or user_data_path("ge06-notices", appauthor=False)).absolute()


def _note_unusable(error: OSError) -> None:
    PROBLEMS["GE06_DATA_DIR"] = _(
        "The data folder %(folder)s cannot be used (%(cause)s). Name a folder that this user can"
        " write to, or set both DATABASE_URL and GE06_SECRET_KEY, so that none is needed.",
        folder=str(_data_folder()),
        cause=error.strerror or "",
    )


def writable_data_folder() -> Path:
    folder = _data_folder()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with private_file(folder, "probe"):
            pass
    except OSError as error:
        _note_unusable(error)
    return folder


def package_folder(name: str) -> Path:
    """Found without an import: django-leaflet's Python code is not wanted, only its files."""
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(name)
    return Path(spec.origin).parent


def fingerprint(folder: Path, packages: list[str]) -> str:
    """Changes with any file in the folder and any package's version, but not with the machine."""
    digest = hashlib.sha256(" ".join(map(version, packages)).encode())
    for path in sorted(filter(Path.is_file, folder.rglob("*"))):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:10]


def kept_secret_key() -> str:
    """Generated on first use, and readable by its owner alone."""
    path, fresh = _data_folder() / "secret-key", secrets.token_urlsafe(50)
    try:
        if not path.exists():
            with private_file(writable_data_folder(), path.name) as part:
                part.write_text(fresh)
                # Never half a key, and two processes that start together keep the first.
                with suppress(FileExistsError):
                    (os.rename if os.name == "nt" else os.link)(part, path)
        return path.read_text().strip()
    except OSError as error:
        if "GE06_DATA_DIR" not in PROBLEMS:
            _note_unusable(error)
        return fresh
