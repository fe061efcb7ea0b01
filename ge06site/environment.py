"""Where the settings find the data folder and the secret key."""

import os
import secrets
import tempfile
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from platformdirs import user_data_path


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def data_folder() -> Path:
    folder = Path(text("GE06_DATA_DIR") or user_data_path("ge06-notices", appauthor=False))
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder.resolve()


def package_folder(name: str) -> Path:
    """Found without an import: django-leaflet's Python code is not wanted, only its files."""
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(name)
    return Path(spec.origin).parent


def kept_secret_key() -> str:
    """Generated on first use, and readable by its owner alone."""
    path = data_folder() / "secret-key"
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as file:
            file.write(secrets.token_urlsafe(50))
        # Renaming never leaves half a key, and two processes that start together keep the first.
        with suppress(FileExistsError):
            (os.rename if os.name == "nt" else os.link)(file.name, path)
        Path(file.name).unlink(missing_ok=True)
    return path.read_text().strip()
