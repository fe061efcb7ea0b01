"""Take the one terrain model out of a zip file."""

import io
import zipfile
import zlib
from pathlib import PureWindowsPath

from notices.ge06.messages import ExplainedError, _, ngettext

from .layers import is_named_as_layer
from .source import MOST_BYTES

_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError, OverflowError)


def unzipped(content: bytes) -> tuple[str, bytes]:
    """The model's name and bytes."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            member = _only_model(archive.infolist())
            with archive.open(member) as file:
                # Without a size, all is unpacked at once, whatever the archive claims.
                return member.filename, file.read(member.file_size + 1)
    except _ZIP_FAULTS as error:
        raise ExplainedError(_("It is not a zip file, or is damaged or encrypted.")) from error


def _only_model(members: list[zipfile.ZipInfo]) -> zipfile.ZipInfo:
    # macOS adds a hidden twin of each file.
    shown = [each for each in members if not PureWindowsPath(each.filename).name.startswith(".")]
    tiles = [each for each in shown if each.filename.lower().endswith(".hgt")]
    tiles = tiles or [each for each in shown if each.filename.lower().endswith((".tif", ".tiff"))]
    if not tiles:
        raise ExplainedError(_("It holds no .hgt tile and no GeoTIFF."))
    tiles = [each for each in tiles if not is_named_as_layer(each.filename)] or tiles
    if len(tiles) > 1:
        raise ExplainedError(
            ngettext(
                "It holds %(count)s tile. Unpack it, and use each as a file.",
                "It holds %(count)s tiles. Unpack it, and use each as a file.",
                len(tiles),
            )
        )
    if tiles[0].file_size > MOST_BYTES:
        raise ExplainedError(_("Unpacked, it is over %(most)s MB.", most=MOST_BYTES // 10**6))
    # Python cannot bound what the other methods unpack to.
    if tiles[0].compress_type not in {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise ExplainedError(_("It is packed by an unusual method. Unpack it first."))
    return tiles[0]
