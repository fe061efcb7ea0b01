"""The buttons, links and notes by which the editor offers to work a value out."""

from collections import defaultdict
from typing import NamedTuple

from django.utils.http import urlencode
from django.utils.translation import gettext

from notices.content.antennas import counterparts
from notices.ge06 import CheckedNotice, Section
from notices.ge06.notice import join_path
from notices.ge06.rulebook import topics
from notices.ge06.rulebook.antennas import DIRECTIVITY, HEIGHTS
from notices.ge06.rulebook.station import SITE_ALTITUDE
from notices.operations.offers import ACCEPT, KEEPING_ALTITUDE, TERRAIN
from notices.radio import heights
from notices.radio.offers import Advice


class Aid(NamedTuple):
    """A button if it has a command, a link if it has a URL, and otherwise a note."""

    label: str = ""
    note: str = ""
    command: str = ""
    url: str = ""


def aids_for(notice: Section, checked: CheckedNotice, advice: Advice) -> dict[str, list[Aid]]:
    """By the field, section or topic that shows them. URLs are relative to the editor's."""
    aids: dict[str, list[Aid]] = defaultdict(list)
    for note in advice.notes:
        # These are sentences, and would make a narrow field tall.
        place = str(topics.EMISSION) if note.path == "t_freq_assgn" else note.path
        aids[place].append(Aid(note=str(note.message)))
    for offer in advice.offers:
        command = f"{ACCEPT}:{offer.token(notice)}"
        aids[offer.path].append(Aid(str(offer.label), str(offer.origin), command))
    was = urlencode({"was": notice.get("t_emi_cls")})
    aids["t_emi_cls"].append(Aid(gettext("Choose in words"), url=f"emission/?{was}"))
    sections = checked.root.walk() if checked.root else []
    parts = {
        section.path: section for section in sections if section.path and not section.spec.is_grid
    }
    values = {join_path(at, key): v for at, part in parts.items() for key, v in part.values.items()}
    share = gettext("Use for all antennas")
    for section in sections:
        if DIRECTIVITY.key in section.spec.item:
            url = f"pattern/?{urlencode({'antenna': section.path})}"
            aid = Aid(gettext("Use a pattern file"), url=url)
            aids[join_path(section.path, DIRECTIVITY.key)].append(aid)
        for key, value in section.values.items() if section.path in parts else ():
            path = join_path(section.path, key)
            if key != "t_pwr_dens" and any(
                values.get(other) != value for other in counterparts(notice, path)
            ):
                aids[path].append(Aid(share, command=f"share:{path}"))
        if HEIGHTS.key in section.plan.wanted:
            aids[join_path(section.path, HEIGHTS.key)] = _terrain_aids(checked)
    if not any(path.endswith(HEIGHTS.key) for path in aids):
        aids[SITE_ALTITUDE.key] = [_terrain_aids(checked)[0]]
    return aids


def _terrain_aids(checked: CheckedNotice) -> list[Aid]:
    aids = [Aid(gettext("Work out from terrain"), command=f"{TERRAIN}:")]
    if heights.has_typed_altitude(checked):
        label = gettext("Work out, keeping the site altitude of %(altitude)s m")
        label %= {"altitude": int(checked.values[SITE_ALTITUDE.key])}
        aids.append(Aid(label, command=f"{TERRAIN}:{KEEPING_ALTITUDE}"))
    return [*aids, Aid(gettext("Terrain files"), url="../../terrain/")]
