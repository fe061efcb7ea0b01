"""Copernicus DEM GLO-90, laid out as in Amazon's open data.

>>> key_of("S01W003")
'Copernicus_DSM_COG_30_S01_00_W003_00_DEM'
"""

import re
from itertools import product

from notices.ge06.geography import borders
from notices.ge06.messages import ExplainedError, _
from notices.ge06.progress import Progress

from .download import download
from .files import inspect_upload
from .source import Bounds
from .srtm import tile_bounds

#: The licence sets these words, so they are not translated.
CREDIT = (
    "Produced using Copernicus WorldDEM-90 © DLR e.V. 2010-2014 and © Airbus Defence and Space "
    "GmbH 2014-2018 provided under COPERNICUS by the European Union and ESA; all rights reserved."
)
DISCLAIMER = (
    "The organisations in charge of the Copernicus programme by law or by delegation do not incur "
    "any liability for any use of the Copernicus WorldDEM-90."
)

_KEY = re.compile(r"Copernicus_DSM_COG_30_([NS][0-9]{2})_00_([EW][0-9]{3})_00_DEM/?")
#: A tile has 1200 rows, and fewer columns from each of these latitudes on.
_COLUMNS = {85: 120, 80: 240, 70: 400, 60: 600, 50: 800, 0: 1200}
#: In degrees. A tile reaches about a cell beyond its square.
_OVERHANG = 0.05


def key_of(name: str) -> str:
    return f"Copernicus_DSM_COG_30_{name[:3]}_00_{name[3:]}_00_DEM"


def estimated_bytes(name: str) -> int:
    """Four bytes a height. Packing saves little on land, and much on water."""
    latitude = abs(tile_bounds(name)[0] + 0.5)
    return 4 * 1200 * next(columns for start, columns in _COLUMNS.items() if latitude > start)


def listed_tiles(address: str, progress: Progress) -> set[str]:
    lines = download(f"{address}/tileList.txt", progress).decode("utf-8-sig", "replace").split()
    keys = [key for line in lines if (key := _KEY.fullmatch(line))]
    # An error page must not turn the world into sea.
    if not keys or len(keys) < len(lines):
        raise ExplainedError(_("It is not a list of Copernicus GLO-90 tiles."))
    return {key[1] + key[2] for key in keys}


def fetched_tile(address: str, name: str, progress: Progress) -> tuple[Bounds, bytes]:
    content = download(f"{address}/{key_of(name)}/{key_of(name)}.tif", progress)
    bounds = inspect_upload(f"{name}.tif", content)
    if any(abs(a - b) > _OVERHANG for a, b in zip(bounds, tile_bounds(name), strict=True)):
        raise ExplainedError(_("The file holds the terrain of another place."))
    return bounds, content


def sea_bounds(name: str) -> Bounds:
    """For a square that is not listed. The public list has all land, but a copy's may not."""
    south, west, _north, _east = bounds = tile_bounds(name)
    steps = (0.1, 0.3, 0.5, 0.7, 0.9)
    if any(borders.area_at(south + up, west + across) for up, across in product(steps, steps)):
        raise ExplainedError(
            _("The source does not list it, but the map shows land there. Add the tile by hand.")
        )
    return bounds
