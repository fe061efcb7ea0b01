"""The made-up notices in examples/, as drafts in an administration's own area."""

import math
from datetime import date, timedelta
from pathlib import Path

from geographiclib.geodesic import Geodesic

from notices.ge06 import Section, read_file
from notices.ge06.reference import own_areas
from notices.ge06.towns import Town, largest_town
from notices.ge06.values.coordinates import LATITUDE, LONGITUDE

from .typed_form import as_draft

_AZIMUTH = 120
_LTE = {"t_emi_cls": "G7W--", "t_bdwdth_cde": "10M0", "t_system_type": "ND"}
#: What differs from the files, by path. Empty text clears an item.
_CHANGES = {
    "G11": {"ANTENNA-1.t_azm_max_e": f"{_AZIMUTH}.0"},
    # A new administration has no Plan entry to use.
    "G12": _LTE
    | {
        "t_prov": "RR11.2",
        "t_plan_adm_ref_id": "",
        "t_station_id": "EXAMPLE 1",
        "ANTENNA-1.t_pwr_dens": "-42.0",
    },
    "G13": _LTE | {"ANTENNA-1.t_pwr_dens": "-77.0"},
    # Band 28 is primary in the whole planning area; the file's VHF channel is not.
    "G14": _LTE | {"t_freq_assgn": "763", "t_nat_srv": "CP"},
}
#: These belong to the Plan entry and to Switzerland's neighbours.
_DROPPED = {"ANT_DIAGR_V", "COORD"}


def example_drafts(folder: Path, administration: str, today: date) -> list[Section]:
    """One of each type, in the administration's largest town. G12 and G13 are an LTE pair."""
    town = largest_town(*own_areas(administration))
    if town is None:
        raise ValueError(f"{administration} has no town in the planning area.")
    drafts = []
    for notice_type, changes in _CHANGES.items():
        [notice], _findings = read_file((folder / f"{notice_type.lower()}.txt").read_bytes())
        draft = as_draft(notice)
        for path, text in changes.items():
            draft.set(path, text)
        # Article 5 takes a notice no earlier than three months before this date.
        draft.set("t_d_inuse", (today + timedelta(days=60)).isoformat())
        _move(draft, town)
        drafts.append(draft)
    return drafts


def _move(draft: Section, town: Town) -> None:
    # The far end stays within the town, and so inside even the smallest area.
    reach = min(max(math.sqrt(town.population), 100), 1500)
    for _path, section in draft.walk():
        section.children = [child for child in section.children if child.name not in _DROPPED]
        metres, suffix = (0, "1") if section is draft else (reach, "2")
        point = Geodesic.WGS84.Direct(town.latitude, town.longitude, _AZIMUTH, metres)
        place = {
            "t_ctry": town.area,
            "t_zone_id": town.area,
            "t_site_name": f"{town.name.upper()} {suffix}",
            "t_lat": LATITUDE.written(round(point["lat2"] * 3600)),
            "t_long": LONGITUDE.written(round(point["lon2"] * 3600)),
            "t_radius": str(math.ceil(2 * reach / 1000)),
        }
        section.values |= {key: text for key, text in place.items() if key in section.values}
