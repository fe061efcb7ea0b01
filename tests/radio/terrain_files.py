"""Terrain files made from a function of latitude and longitude."""

import io
import zipfile

import numpy as np
from rasterio import Affine, MemoryFile, warp

from notices.radio.terrain import Source, inspect_upload

VOID = -32768


def flat(height):
    return lambda north, east: height + 0 * north + 0 * east


def hgt(name, ground, side=1201):
    south = int(name[1:3]) * (-1 if name[0] == "S" else 1)
    west = int(name[4:7]) * (-1 if name[3] == "W" else 1)
    north = np.linspace(south + 1, south, side)[:, None]
    return np.rint(ground(north, np.linspace(west, west + 1, side))).astype(">i2").tobytes()


def zipped(members, method=zipfile.ZIP_DEFLATED):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method, compresslevel=1) as archive:
        for name, member in members.items():
            archive.writestr(zipfile.ZipInfo(name), member, method)
    return content.getvalue()


def tiff(heights=None, attributes=(), tags=(), **profile):
    with MemoryFile() as file:
        with file.open(**{"driver": "GTiff", "count": 1, "dtype": "float32", **profile}) as dataset:
            dataset.update_tags(**dict(tags))
            if heights is not None:
                dataset.write(heights, 1)
            for name, value in dict(attributes).items():
                setattr(dataset, name, value)
        return file.read()


def geotiff(ground, crs="EPSG:4326", centre=(46.5, 7.5), nodata=None, side=120, **attributes):
    """A square of 0.6°, or of 60 km if it is projected."""
    [x], [y] = warp.transform("EPSG:4326", crs, [centre[1]], [centre[0]])
    half = 0.3 if crs == "EPSG:4326" else 30_000
    transform = Affine(2 * half / side, 0, x - half, 0, -2 * half / side, y + half)
    rows, columns = np.indices((side, side)).reshape(2, -1) + 0.5
    places = transform.c + transform.a * columns, transform.f + transform.e * rows
    east, north = np.array(warp.transform(crs, "EPSG:4326", *places))
    heights = ground(north, east).reshape(side, side)
    return tiff(
        heights, attributes, width=side, height=side, crs=crs, transform=transform, nodata=nodata
    )


def upload(name, content):
    return Source(name, object(), inspect_upload(name, content), lambda: content)
