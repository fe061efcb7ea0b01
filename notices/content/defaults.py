"""What a new draft holds before anything is typed. None of it is a measurement."""

from notices.ge06.reference import own_areas
from notices.ge06.rulebook import NOTICES
from notices.ge06.values.codes import Code


def defaults_of(notice_type: str, administration: str, address_code: str) -> dict[str, str]:
    """By path of names, as in a profile."""
    areas = own_areas(administration)
    area = areas[0] if len(areas) == 1 else ""
    places = {
        "G11": {
            "t_ctry": area,
            "ANTENNA.RX_STATION.t_geo_type": "POINT",
            "ANTENNA.RX_STATION.t_ctry": area,
        },
        "G12": {"t_ctry": area, "ANTENNA.RX_STATION.t_geo_type": "CIRCLE"},
        "G13": {"t_ctry": area, "ANTENNA.TX_STATION.t_geo_type": "CIRCLE"},
        "G14": {"t_geo_type": "ZONE", "t_zone_id": area},
    }
    values = {"t_op_hh_fr": "00:00", "t_op_hh_to": "24:00", "t_addr_code": address_code}
    classes = NOTICES[notice_type].item["t_stn_cls"].kind
    if isinstance(classes, Code) and len(classes.meanings) == 1:
        (values["t_stn_cls"],) = classes.meanings
    return {path: text for path, text in (values | places[notice_type]).items() if text}
