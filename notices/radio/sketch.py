"""What the map shows of a notice."""

from typing import Any

from notices.content.labels import label_of
from notices.ge06 import CheckedNotice
from notices.ge06.checked import CheckedSection
from notices.ge06.messages import _
from notices.ge06.notice import join_path


def sketch_of(checked: CheckedNotice) -> dict[str, Any] | None:
    """Plain data for the browser; None if the notice has no coordinates to give."""
    root = checked.root
    sections = root.walk() if root else []
    places = [s for s in sections if "t_lat" in s.plan.wanted or "t_lat" in s.values]
    if root is None or not places:
        return None
    corners = ([corner.position() for corner in s.named("POINT")] for s in sections)
    return {
        "area": root.values.get("t_ctry", ""),
        "places": [
            {
                "label": str(label_of(root.source, place.path) if place.path else _("Station")),
                "fields": [join_path(place.path, key) for key in ("t_lat", "t_long")],
                "position": place.position(),
                "radius": float(place.values.get("t_radius", 0)),
                "kind": place.spec.key.lower(),
                "isLinked": place.values.get("t_geo_type") == "POINT",
            }
            for place in places
        ],
        "polygons": [known for polygon in corners if (known := list(filter(None, polygon)))],
        "beams": [beam for section in sections if (beam := _beam(section))],
    }


def _beam(section: CheckedSection) -> dict[str, float] | None:
    """The middle of a beam or a swept sector, and its width, in degrees."""
    values = section.values
    if "t_azm_max_e" in values:
        return {"azimuth": float(values["t_azm_max_e"]), "width": float(values.get("t_bmwdth", 0))}
    if "t_azm_fr" in values and "t_azm_to" in values:
        start = float(values["t_azm_fr"])
        width = (float(values["t_azm_to"]) - start) % 360 or 360
        return {"azimuth": (start + width / 2) % 360, "width": width}
    return None
