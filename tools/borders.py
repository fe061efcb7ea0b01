"""Write the border data and the map: python -m tools.borders COUNTRY_CODER WORLD_ATLAS

The arguments are the folders of the two unpacked npm packages; see docs/borders.md.
"""

import argparse
import json
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.affinity import translate
from shapely.geometry import mapping, shape
from shapely.ops import polylabel

from notices.ge06.geography.map_tiles import MAP
from notices.ge06.geography.outlines import DISPUTED, SHAPES, Shape
from notices.ge06.reference import AREAS, in_planning_area, read_table

DISPUTED_OUTLINES = SHAPES.with_name("borders.disputed.csv")
CREDIT = (
    "Borders: @rapideditor/country-coder, © 2025 country-coder contributors. "
    "Coasts: Natural Earth, through world-atlas, © 2013-2019 Michael Bostock. "
    "Both under the ISC licence: see borders.LICENSE.txt."
)
PLANNING_AREA = {row["symbol"] for row in in_planning_area(AREAS)}

#: Shapes of country-coder whose ISO code does not lead to ITU's symbol.
SYMBOLS = {
    "Alaska": "ALS",
    "Ascension Island": "ASC",
    "Azores": "AZR",
    "Baker Island": "HWL",
    "Canary Islands": "CNR",
    "Clipperton Island": "CPT",
    "Crozet Islands": "CRO",
    "Hawaii": "HWA",
    "Howland Island": "HWL",
    "Jarvis Island": "JAR",
    "Johnston Atoll": "JON",
    "Kerguelen Islands": "KER",
    "Kingman Reef": "PLM",
    "Madeira": "MDR",
    "Midway Atoll": "MDW",
    "Palmyra Atoll": "PLM",
    "Saint-Paul and Amsterdam": "AMS",
    "Tristan da Cunha": "TRC",
    "Wake Island": "WAK",
}
#: Islands that ITU lists apart and country-coder does not: the area they leave, and a box.
ISLANDS = {
    "MRN": ("AFS", (37, -47.5, 38.5, -46)),
    "PAQ": ("CHL", (-110, -28, -109, -26.5)),
    "PHX": ("KIR", (-175, -5, -170, -2.5)),
    "ROD": ("MAU", (63, -20.2, 64, -19.2)),
    "SWN": ("HND", (-84.2, 17.2, -83.7, 17.6)),
}
#: Gibraltar's. It gets no margin, which would swallow an area that ITU lists.
ISTHMUS = shapely.box(-5.37, 36.147, -5.33, 36.158)

# In degrees. The margins cover the sources' errors, so that a harbour is not out at sea.
DISPUTE_MARGIN, COAST_MARGIN, GRID = 0.02, 0.015, 0.001


def read_zones(features: list[dict[str, Any]]) -> dict[str, Shape]:
    """Each area's shape, which reaches out to sea."""
    by_code = {row["iso_alpha2"]: row["symbol"] for row in AREAS if row["iso_alpha2"]}
    parts: dict[str, list[Shape]] = {}
    for feature in features:
        about = feature["properties"]
        codes = [about.get("iso1A2"), *about.get("groups", []), about.get("country")]
        known = (by_code[code] for code in codes if code in by_code)
        if symbol := SYMBOLS.get(about["nameEn"]) or next(known, None):
            parts.setdefault(symbol, []).append(shape(feature["geometry"]))
    zones = {symbol: shapely.union_all(shapes) for symbol, shapes in parts.items()}
    for symbol, (parent, corners) in ISLANDS.items():
        zones[symbol] = shapely.box(*corners)
        zones[parent] -= zones[symbol]
    return dict(sorted(zones.items()))


def read_disputed(features: list[dict[str, Any]]) -> Shape:
    named = {
        feature["properties"].get(key): shape(feature["geometry"])
        for feature in features
        for key in ("iso1A2", "nameEn")
    }
    parts = []
    for row in read_table(DISPUTED_OUTLINES):
        limits = []
        if row["within"]:
            limits.append(shapely.union_all([named[name] for name in row["within"].split(";")]))
        if numbers := [float(number) for number in row["outline"].split()]:
            corners = np.reshape(numbers, (-1, 2))
            limits.append(shapely.box(*numbers) if len(corners) == 2 else shapely.Polygon(corners))
        parts.append(shapely.intersection_all(limits))
        if parts[-1].is_empty:
            raise SystemExit(f"{DISPUTED_OUTLINES.name}: this row covers nothing: {row}")
    widened = shapely.union_all(parts).buffer(DISPUTE_MARGIN, quad_segs=2)
    return shapely.set_precision(widened | ISTHMUS, GRID)


def read_land(path: Path) -> list[Shape]:
    """The polygons of a TopoJSON file, without Antarctica, cut at the antimeridian."""
    topology = json.loads(path.read_bytes())
    scale, origin = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + origin for arc in topology["arcs"]]

    def enclosed(ring: list[int]) -> Shape:
        points = np.concatenate([arcs[n] if n >= 0 else arcs[~n][::-1] for n in ring])
        if len(points) < 4 or points[:, 1].max() < -60:
            return shapely.Polygon()
        points[:, 0] = np.unwrap(points[:, 0], period=360)
        whole = shapely.make_valid(shapely.Polygon(points))
        world = shapely.box(-180, -90, 180, 90)
        return shapely.union_all([translate(whole, turn) & world for turn in (-360, 0, 360)])

    return [
        polygon
        for geometry in topology["objects"]["land"]["geometries"]
        for coast, *seas in geometry["arcs"]
        for polygon in polygons(enclosed(coast) - shapely.union_all([enclosed(s) for s in seas]))
    ]


def polygons(geometry: Shape) -> list[Shape]:
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return [part for part in parts if part.geom_type == "Polygon" and not part.is_empty]


def land_of_areas(zones: dict[str, Shape], land: list[Shape], disputed: Shape) -> dict[str, Shape]:
    # Simplifying first is what makes buffering fast enough.
    shores = shapely.buffer(shapely.simplify(land, 0.003), COAST_MARGIN, quad_segs=2)
    fine = shapely.union_all(shapely.simplify(shores, 0.008))
    coarse = fine.simplify(0.03).buffer(0)
    areas = {}
    for symbol, zone in zones.items():
        own = ((fine if symbol in PLANNING_AREA else coarse) & (zone - disputed)).buffer(0)
        if parts := polygons(shapely.set_precision(own, GRID)):
            areas[symbol] = shapely.MultiPolygon(parts)
    return areas


def drawn_land(medium: list[Shape], fine: list[Shape], areas: dict[str, Shape]) -> Shape:
    planned = [own for symbol, own in areas.items() if symbol in PLANNING_AREA]
    near = set(shapely.STRtree(medium).query(planned, "dwithin", distance=3)[1])
    parts = [part.simplify(0.008 if n in near else 0.12) for n, part in enumerate(medium)]
    land = shapely.union_all(shapely.make_valid(parts))
    # The medium scale leaves out some islands that are areas of their own.
    missing = shapely.union_all([own for own in planned if not own.intersects(land)])
    islands = [part for part in fine if part.area < 1 and part.intersects(missing)]
    return shapely.set_precision(shapely.union_all([land, *islands]), 0.01)


def border_lines(zones: dict[str, Shape], land: Shape, disputed: Shape) -> Shape:
    edges = [zone.boundary for zone in zones.values()]
    pairs = shapely.STRtree(edges).query(edges, "intersects").T
    shared = shapely.union_all([edges[one] & edges[other] for one, other in pairs if one < other])
    lines = shapely.line_merge(shared) & land
    lines -= disputed.buffer(5 * GRID)
    return shapely.set_precision(shapely.line_merge(lines).simplify(GRID), GRID)


def labels(areas: dict[str, Shape]) -> Iterator[dict[str, Any]]:
    for symbol, own in areas.items():
        largest = max(own.geoms, key=lambda part: part.area)
        size = largest.area**0.5
        point = polylabel(largest, size / 100)
        yield feature(point, kind="label", symbol=symbol, size=round(size, 2))


def feature(geometry: Shape, **properties: str | float) -> dict[str, Any]:
    rounded = shapely.transform(geometry, lambda points: points.round(3))
    return {"type": "Feature", "properties": properties, "geometry": mapping(rounded)}


def collection(features: list[dict[str, Any]]) -> bytes:
    document = {"type": "FeatureCollection", "credit": CREDIT, "features": features}
    return json.dumps(document, separators=(",", ":")).encode() + b"\n"


def write_shapes(shapes: dict[str, Shape]) -> None:
    with zipfile.ZipFile(SHAPES, "w") as archive:
        archive.comment = CREDIT.encode()
        for name, geometry in shapes.items():
            text = shapely.to_wkt(geometry, rounding_precision=6)
            # A ZipInfo has a fixed date, so the same shapes give the same bytes.
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED, 9)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("country_coder", type=Path)
    parser.add_argument("world_atlas", type=Path)
    folders = parser.parse_args()
    source = json.loads((folders.country_coder / "src" / "data" / "borders.json").read_bytes())
    features = [each for each in source["features"] if each["geometry"]]
    zones, disputed = read_zones(features), read_disputed(features)
    fine = read_land(folders.world_atlas / "land-10m.json")
    areas = land_of_areas(zones, fine, disputed)

    write_shapes(areas | {DISPUTED: disputed})

    land = drawn_land(read_land(folders.world_atlas / "land-50m.json"), fine, areas)
    # Where the drawn coast is coarse it covers some sea, and so some maritime borders.
    ashore = land & shapely.union_all(list(areas.values()))
    borders = feature(border_lines(zones, ashore, disputed), kind="border")
    MAP.write_bytes(collection([feature(land, kind="land"), borders, *labels(areas)]))


if __name__ == "__main__":
    main()
