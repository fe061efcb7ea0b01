import json
from concurrent.futures import ThreadPoolExecutor

import pytest
import shapely
from geographiclib.geodesic import Geodesic
from shapely.geometry import shape

from notices.ge06.geography.borders import area_at, fixes, misplacement, nearby
from notices.ge06.geography.outlines import world
from notices.ge06.reference import AREA_NAMES, AREAS, PRIMARY_ALLOCATIONS, in_planning_area
from tools.borders import MAP

PLACES = {
    "Vaduz": (47.141, 9.521, "LIE"),
    "Monaco": (43.738, 7.424, "MCO"),
    "Valletta": (35.899, 14.514, "MLT"),
    "Rock of Gibraltar": (36.133, -5.346, "GIB"),
    "Tórshavn": (62.01, -6.77, "FRO"),
    "Las Palmas": (28.12, -15.43, "CNR"),
    "Saint-Denis": (-20.88, 55.45, "REU"),
    "Georgetown": (-7.93, -14.41, "ASC"),
    "Jamestown": (-15.93, -5.72, "SHN"),
    "Tristan da Cunha": (-37.07, -12.31, "TRC"),
    "Manama": (26.22, 50.58, "BHR"),
    "Vatican": (41.903, 12.453, "CVA"),
    "San Marino": (43.936, 12.447, "SMR"),
    "Andorra la Vella": (42.507, 1.522, "AND"),
    "Geneva": (46.204, 6.143, "SUI"),
    "Annemasse": (46.193, 6.236, "F"),
    "Basel": (47.556, 7.589, "SUI"),
    "Lörrach": (47.615, 7.664, "D"),
    "Lugano": (46.004, 8.951, "SUI"),
    "Como": (45.808, 9.085, "I"),
    "Bregenz": (47.503, 9.747, "AUT"),
    "Büsingen": (47.697, 8.69, "D"),
    "Llívia": (42.464, 1.981, "E"),
    "Kaliningrad": (54.71, 20.51, "RUS"),
    "Nakhchivan": (39.21, 45.41, "AZE"),
    "Cabinda": (-5.56, 12.19, "AGL"),
    "Khasab": (26.18, 56.25, "OMA"),
    "Maseru": (-29.32, 27.52, "LSO"),
    "Heligoland": (54.182, 7.885, "D"),
    "Lampedusa": (35.51, 12.6, "I"),
    "Jersey": (49.19, -2.11, "G"),
    "Mariehamn": (60.1, 19.94, "FIN"),
    "Longyearbyen": (78.22, 15.63, "NOR"),
    "Funchal": (32.65, -16.91, "MDR"),
    "Ponta Delgada": (37.74, -25.67, "AZR"),
    "Praia": (14.92, -23.51, "CPV"),
    "Rodrigues": (-19.7, 63.42, "ROD"),
    "Mutsamudu": (-12.17, 44.4, "COM"),
    "Cape Town": (-33.92, 18.42, "AFS"),
    "Petropavlovsk": (53.02, 158.65, "RUS"),
    "Mykolaiv": (46.97, 32.0, "UKR"),
    "Rostov": (47.23, 39.72, "RUS"),
    "Chișinău": (47.02, 28.84, "MDA"),
    "Tel Aviv": (32.08, 34.78, "ISR"),
    "Damascus": (33.51, 36.29, "SYR"),
}
DISPUTED = [
    (44.95, 34.1), (44.6, 33.52), (45.36, 36.47), (48.0, 37.8), (48.57, 39.3), (46.64, 32.61),
    (47.84, 35.14), (49.75, 39.6), (46.84, 29.63), (47.77, 29.0), (48.03, 28.7), (43.0, 41.02),
    (42.63, 41.73), (43.38, 40.08), (42.23, 43.97), (42.13, 44.49), (42.66, 21.17), (42.89, 20.87),
    (35.34, 33.32), (35.12, 33.94), (35.175, 33.365), (34.6, 32.98), (32.99, 35.69), (33.27, 35.77),
    (31.78, 35.235), (31.9, 35.2), (31.5, 34.46), (25.87, 55.03), (26.26, 55.3), (26.24, 55.15),
    (27.15, -13.2), (23.7, -15.94), (26.16, -10.57), (35.89, -5.32), (35.29, -2.94),
    (36.151, -5.349), (22.22, 36.64), (23.13, 35.59), (21.87, 33.7), (9.6, 28.44), (4.9, 35.3),
    (9.56, 44.06), (8.48, 47.36), (-12.78, 45.23), (-15.89, 54.52), (-7.31, 72.41), (34.08, 74.8),
    (35.92, 74.31), (34.37, 73.47), (35.2, 79.5), (27.1, 93.6), (44.03, 145.86), (45.23, 147.88),
    (43.8, 146.75), (25.03, 121.56), (-51.7, -57.86),
]  # fmt: skip
#: Wholly disputed, or (GCA, XSD) not a place of its own.
WITHOUT_SHAPE = {"AOE", "GCA", "MYT", "XBY", "XGZ", "XSD", "XWB"}


def drawn(kind):
    features = json.loads(MAP.read_bytes())["features"]
    return [
        (shape(f["geometry"]), f["properties"]) for f in features if f["properties"]["kind"] == kind
    ]


@pytest.mark.parametrize("place", PLACES)
def test_a_known_place_lies_in_its_area(place):
    latitude, longitude, area = PLACES[place]
    assert area_at(latitude, longitude) == area
    assert misplacement(latitude, longitude, area) is None


def test_every_area_of_the_plan_has_a_shape_or_is_known_to_lack_one():
    assert {row["symbol"] for row in in_planning_area(AREAS)} - set(world().areas) == WITHOUT_SHAPE
    assert set(world().areas) <= set(AREA_NAMES)


def test_each_area_that_table_1_names_is_told_from_its_mainland():
    named = {symbol for row in PRIMARY_ALLOCATIONS for symbol in row["areas"].split()}
    assert named - set(world().areas) == {"REGION1", "MYT"}
    assert misplacement(28.12, -15.43, "E").found_in == "CNR"


@pytest.mark.parametrize("site", DISPUTED)
def test_disputed_territory_has_no_area_no_warning_and_no_owner(site):
    assert area_at(*site) is None
    assert [area for area in world().areas if misplacement(*site, area)] == []
    assert all(kilometres > 0 for _symbol, kilometres in nearby(*site, ""))


def test_a_site_just_over_the_border_passes_and_one_farther_does_not():
    assert misplacement(46.193, 6.236, "SUI") is None
    annecy = misplacement(45.9, 6.13, "SUI")
    assert annecy.found_in == "F"
    assert annecy.kilometres == pytest.approx(26, abs=3)


def test_the_sea_is_no_area_and_only_far_out_is_it_a_misplacement():
    assert area_at(43.4, 7.3) is None
    assert misplacement(43.4, 7.3, "F") is None
    biscay = misplacement(45.5, -4.0, "F")
    assert biscay.found_in is None
    assert biscay.kilometres > 100


@pytest.mark.parametrize("area", ["AOE", "MYT", "", "nonsense"])
def test_an_area_without_a_shape_gets_no_warning(area):
    assert misplacement(46.95, 7.45, area) is None


@pytest.mark.parametrize(
    ("typed", "how"),
    [
        ((-17.4, 14.7), "Swap latitude and longitude"),
        ((-14.7, -17.4), "Change the sign of the latitude"),
        ((14.7, 17.4), "Change the sign of the longitude"),
        ((-14.7, 17.4), "Change both signs"),
        ((-17.4, -14.7), "Swap latitude and longitude, then change the latitude’s sign"),
        ((17.4, 14.7), "Swap latitude and longitude, then change the longitude’s sign"),
        ((17.4, -14.7), "Swap latitude and longitude, then change both signs"),
    ],
)
def test_each_slip_in_dakars_coordinates_is_undone(typed, how):
    found = fixes(*typed, "SEN")
    assert [(f.latitude, f.longitude, str(f.how)) for f in found] == [(14.7, -17.4, how)]


def test_two_slips_with_one_result_are_offered_once():
    assert [str(fix.how) for fix in fixes(-9, 9, "NIG")] == ["Change the sign of the latitude"]


def test_no_fix_leaves_the_range_of_the_format():
    assert area_at(66, 175) == "RUS"
    assert fixes(-66, 175, "RUS") == []


def test_no_fix_leads_into_disputed_territory():
    assert fixes(-44.95, 34.1, "UKR") == []
    assert fixes(-44.95, 34.1, "RUS") == []


def test_the_neighbours_of_bern_come_nearest_first():
    found = nearby(46.95, 7.45, "SUI", within_km=200)
    assert [symbol for symbol, _km in found] == ["F", "D", "I", "LIE", "AUT"]
    assert dict(found)["LIE"] == pytest.approx(154, abs=3)


def test_a_dependent_area_counts_for_its_administration():
    assert nearby(27.94, -12.92, "MRC", within_km=150)[0][0] == "E"
    # From Gran Canaria: Madeira's Savage Islands count, and the Canaries themselves do not.
    assert [symbol for symbol, _km in nearby(28.12, -15.43, "E", within_km=300)] == ["POR", "MRC"]


def test_a_distance_over_the_sea_agrees_with_the_geodesic():
    dover, gris_nez = (51.13, 1.33), (50.871, 1.583)
    expected = Geodesic.WGS84.Inverse(*dover, *gris_nez)["s12"] / 1000
    assert dict(nearby(*dover, "G"))["F"] == pytest.approx(expected, abs=3)


def test_neighbours_are_found_from_the_pole_and_across_the_antimeridian():
    assert nearby(90, 0, "RUS", within_km=720)[0][0] == "DNK"
    assert "USA" in dict(nearby(65, 170, "RUS", within_km=1000))


def test_threads_get_the_same_answers():
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(lambda place: area_at(*place[:2]), PLACES.values()))
    assert found == [place[2] for place in PLACES.values()]


def test_no_border_is_drawn_in_or_along_disputed_territory():
    [(borders, _properties)] = drawn("border")
    assert not any(borders.intersects(piece.geometry) for piece in world().disputed)


def test_every_drawn_border_parts_two_areas_of_the_checks():
    [(borders, _properties)] = drawn("border")
    areas = shapely.STRtree([area.geometry for area in world().areas.values()])
    middles = [
        line.interpolate(0.5, normalized=True) for line in borders.geoms if line.length > 0.2
    ]
    assert len(middles) > 300
    assert [p.wkt for p in middles if len(areas.query(p, "dwithin", distance=0.01)) < 2] == []


def test_each_label_stands_in_its_own_area():
    labels = {about["symbol"]: area_at(point.y, point.x) for point, about in drawn("label")}
    assert labels == {symbol: symbol for symbol in world().areas}


def test_the_map_is_small_and_has_no_streak_across_the_antimeridian():
    [(land, _properties)] = drawn("land")
    assert MAP.stat().st_size < 900_000
    assert land.is_valid
    for part in land.geoms:
        longitudes = shapely.get_coordinates(part.exterior)[:, 0]
        assert abs(longitudes[1:] - longitudes[:-1]).max() < 30
