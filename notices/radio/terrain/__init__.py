"""Site altitude and effective heights, from SRTM tiles and GeoTIFF files."""

from .files import inspect_upload, sea_source
from .folder import folder_sources
from .profiles import Profile, Terrain
from .source import Bounds, Source

__all__ = [
    "Bounds",
    "Profile",
    "Source",
    "Terrain",
    "folder_sources",
    "inspect_upload",
    "sea_source",
]
