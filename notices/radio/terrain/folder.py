"""List the terrain in the operator's folder, without reading its heights."""

import os
import stat
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

from notices.ge06.messages import ExplainedError, Message, _, excerpt, ngettext

from . import layers, srtm
from .files import Format, check_size, format_of, geotiff_extent, zip_bounds
from .source import Source

_NAMES_SHOWN = 10


def folder_sources(path: str | os.PathLike[str]) -> tuple[list[Source], list[Message]]:
    """Sources in the order of their paths, open sea last, and what was passed over and why."""
    root = Path(path).absolute()
    sources = []
    passed_over: defaultdict[Message, list[Path]] = defaultdict(list)

    def unreadable(error: OSError) -> None:
        cause = _("It cannot be read: %(cause)s.", cause=error.strerror or "")
        passed_over[cause].append(Path(error.filename or root))

    for file in sorted(_files(root, unreadable), key=lambda file: str(file).lower()):
        try:
            sources.append(_source(file))
        except ExplainedError as error:
            passed_over[error.message].append(file)
        except OSError as error:
            unreadable(error)
    sources.sort(key=lambda source: source.is_sea)
    return sources, [_notice(root, files, cause) for cause, files in passed_over.items()]


def _files(root: Path, unreadable: Callable[[OSError], None]) -> Iterator[Path]:
    seen = set()
    for name, folders, files in os.walk(root, onerror=unreadable, followlinks=True):
        folder = Path(name)
        # Links may lead in a circle.
        if (real := folder.resolve()) in seen:
            folders.clear()
            continue
        seen.add(real)
        folders[:] = sorted(each for each in folders if not each.startswith("."))
        yield from (folder / file for file in files if not file.startswith("."))


def _source(file: Path) -> Source:
    name, status = file.name, file.stat()
    if not stat.S_ISREG(status.st_mode):
        raise ExplainedError(_("It is not an ordinary file."))
    key = (str(file), status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    kind = format_of(name)
    layers.check_name(name)
    if kind is Format.GEOTIFF:
        bounds, _is_small = geotiff_extent(file, key)
    elif kind is Format.ZIP and not srtm.named_bounds(name):
        check_size(name, status.st_size)
        bounds = zip_bounds(file, key)
    else:
        bounds = srtm.tile_bounds(name)
        check_size(name, status.st_size)
    return Source(excerpt(name, 255), key, bounds, file.read_bytes, file)


def _notice(root: Path, files: list[Path], cause: Message) -> Message:
    shown = (root.name if file == root else str(file.relative_to(root)) for file in files)
    listed = [excerpt(name, 200) for name in shown]
    names: Message | str = ", ".join(listed[:_NAMES_SHOWN])
    if len(listed) > _NAMES_SHOWN:
        names = ngettext(
            "%(names)s and %(count)s more",
            "%(names)s and %(count)s more",
            len(listed) - _NAMES_SHOWN,
            names=names,
        )
    return _("Passed over: %(files)s. %(cause)s", files=names, cause=cause)
