"""Tell a model's heights from the masks, hillshades and other layers that come with it."""

import re
from pathlib import PureWindowsPath

import numpy as np

from notices.ge06.messages import ExplainedError, _, joined

from .grid import Grid, has_data

#: The endings of Copernicus, ASTER, ALOS, TanDEM-X, SRTM and NASADEM, after the tile's place.
_PRODUCT_LAYER = re.compile(
    r"[ns][0-9]{2}.*[ew][0-9]{3}.*[_.-]"
    r"(wbm|edm|flm|hem|acm|num|att|msk|stk|wam|cov|com|lsm|amp|am2|swb|err|raw)"
    r"( ?\([0-9]+\))?\.[a-z.]+"
)
_LAYER_WORD = re.compile(
    r"wbm|edm|flm|hem|num|msk|stk|masks?|\w+mask|hs|(hill)?shad(e|ed|ing)\w*|ombrage|schummerung"
    r"|slope|aspect|err|errors?|rmse|stddev|uncertainty|accuracy|quality|qa|counts?|density"
)
_HEIGHT_WORDS = {"dem", "dsm", "dtm"}
#: Classes, counts, shades, errors and angles lie between these. So do the heights of a lowland.
_LOWEST, _HIGHEST = -20, 360
_MOST_CLASSES = 16
_MOST_CELLS_JUDGED = 250_000

HOW_TO_VOUCH = _("If it does hold heights, end its name with _DEM, as in coast_DEM.tif.")


class NotHeightsError(ExplainedError):
    """Unlike a damaged file, such a file is passed over."""


def _words(name: str) -> list[str]:
    return re.findall("[a-z]+", PureWindowsPath(name).stem.lower())


def _is_vouched_for(name: str) -> bool:
    return not _HEIGHT_WORDS.isdisjoint(_words(name)[-1:])


def is_named_as_layer(name: str) -> bool:
    words = _words(name)
    has_word = any(map(_LAYER_WORD.fullmatch, words)) and not _is_vouched_for(name)
    return has_word or _is_product_layer(name)


def _is_product_layer(name: str) -> bool:
    match = _PRODUCT_LAYER.search(PureWindowsPath(name).name.lower())
    # N46E007_raw.tif is a model before it was edited; only SRTM's water mask is a .raw file.
    return match is not None and (match[1] != "raw" or match[0].endswith(".raw.zip"))


def check_name(name: str) -> None:
    if _is_product_layer(name):
        raise NotHeightsError(
            _("By its name, it is a mask or a quality layer of a terrain model, not the heights.")
        )


def may_be_layer(name: str, grid: Grid) -> bool:
    """Whether its values would suit a layer as well as a lowland. Refuses what is surely one."""
    if _is_vouched_for(name):
        return False
    rows = grid.heights[:: 1 + grid.heights.size // _MOST_CELLS_JUDGED]
    known = has_data(rows)
    values = rows[known]
    if not values.size or np.mean((values < _LOWEST) | (values > _HIGHEST)) > 0.001:
        return False
    classes = set(np.unique(values)[: _MOST_CLASSES + 1].tolist())
    is_two_tone = len(classes) > 1 and classes <= {0, 1, 2, 3, 255}
    steps = np.abs(np.diff(np.where(known, rows, np.nan)))
    steps = steps[~np.isnan(steps)]
    # Level ground is light grey, and shades change from cell to cell far more than heights do.
    is_shaded = steps.size and np.median(values) > 100 and steps.mean() > max(4, values.std() / 5)
    if is_named_as_layer(name):
        cause = _("Its name and values are those of a mask, a hillshade or a similar layer.")
    elif is_two_tone or (grid.is_8_bit and len(classes) <= _MOST_CLASSES):
        cause = _("It holds only a few small whole numbers, as a mask or a count does.")
    elif grid.is_8_bit and is_shaded:
        cause = _("It holds 8-bit shades of grey, as a hillshade does.")
    else:
        return len(classes) > 1
    raise NotHeightsError(joined([cause, HOW_TO_VOUCH]))
