"""How the made-up French workbook is read, and what a person answers for it."""

from array import array
from functools import cache

from notices.content.profiles import BUILT_IN
from notices.sheets.registers.mapping import Choice, Mapping, Match

MAPPING = Mapping(
    "Antennes|Bandes",
    (
        Match("Directivité", "t_ant_dir", "", (("Directif", "D"), ("Non Directif", "ND"))),
        Match("Azimut", "t_azm_max_e"),
        Match("Hauteur/sol", "t_hgt_agl"),
        Match("Début", "lower_edge"),
        Match("Fin", "upper_edge"),
        Match("Unité", "frequency_unit"),
        Match("Supports › Longitude", "t_long"),
        Match("Supports › Latitude", "t_lat"),
        Match("Supports › Adresse", "t_site_name"),
        Match("Dates › Date d'accord", "t_d_inuse"),
    ),
    choices=(Choice("imt:Band 20", BUILT_IN["lte"]), Choice("broadcasting", None)),
    reference_from=("Numéro de station",),
)
#: The fields of the page "What is missing".
ANSWERS = {
    "all:empty:G12:ANTENNA.t_pwr_dbw": "1 kW",
    "all:empty:G12:ANTENNA.t_gain_max": "15",
    "all:empty:G12:ANTENNA.t_polar": "M",
    "all:empty:G12:ANTENNA.RX_STATION.t_radius": "12",
    "all:empty:G13:ANTENNA.t_pwr_dbw": "23 dBm",
}
TILE = "N43E003.hgt"


@cache
def sloping_tile():
    """It rises to the south and to the east, so a mast that moves gets other heights."""
    heights = array("h", (row + column // 2 for row in range(1201) for column in range(1201)))
    heights.byteswap()
    return heights.tobytes()
