"""The points at which terrain is sampled around a site."""

import numpy as np
from geographiclib.geodesic import Geodesic

from notices.ge06.schema import AZIMUTHS

from .grid import Floats

#: In metres from the site.
DISTANCES = range(3000, 15_001, 100)


def radial_points(latitude: float, longitude: float) -> tuple[Floats, Floats]:
    """Latitudes and longitudes on WGS84 geodesics, a row for each azimuth.

    Only a radial's ends are solved exactly. Between them the surface's normal is interpolated,
    which unlike latitude and longitude also holds near a pole.
    """
    near, far = (_normals(latitude, longitude, DISTANCES[end]) for end in (0, -1))
    x, y, z = np.linspace(near, far, len(DISTANCES), axis=-1)
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def _normals(latitude: float, longitude: float, distance: int) -> Floats:
    ends = [Geodesic.WGS84.Direct(latitude, longitude, azimuth, distance) for azimuth in AZIMUTHS]
    north, east = np.radians([(end["lat2"], end["lon2"]) for end in ends]).T
    return np.array([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
