"""What a MODIFY changes in its target, by the values that go into the file."""

from collections import defaultdict

from notices.ge06 import Section
from notices.ge06.checked import CheckedSection
from notices.ge06.messages import ngettext
from notices.ge06.notice import SINGLE_SECTIONS, split_path

from .differences import Difference, differences_by_path
from .labels import label_of

#: They describe the notice, not the assignment.
_OF_ONE_NOTICE = {"t_action", "t_d_adm_ntc", "t_is_resub", "t_signed_commitment"}
#: With the antennas, they decide what a neighbour receives.
_FREQUENCY_AND_SITE = (
    *("t_freq_assgn", "t_freq_carr", "t_bdwdth_cde"),
    *("t_long", "t_lat", "t_site_alt", "t_geo_type", "t_zone_id", "t_radius"),
)
_MOST_CELLS = 3


def modifications(before: CheckedSection, after: CheckedSection) -> list[Difference]:
    """A grid with many changes takes one row, so that it crowds out no other item."""
    old, new = _comparable(before), _comparable(after)
    places = defaultdict(list)
    for path, difference in differences_by_path(old, new).items():
        places[split_path(path)[0] if "@azm" in path else path].append(difference)
    rows = []
    for place, changes in places.items():
        if (count := len(changes)) > _MOST_CELLS:
            amount = ngettext("%(count)s value differs", "%(count)s values differ", count)
            rows.append(Difference(label_of(new if new.find(place) else old, place), "…", amount))
        else:
            rows += changes
    return rows


def changes_the_station(before: CheckedSection, after: CheckedSection) -> bool:
    """Whether the frequency, the site, the power or the antennas differ."""
    return _station(before) != _station(after)


def _station(root: CheckedSection) -> dict[str, str]:
    return {
        path: text
        for path, text in _comparable(root).flattened().items()
        if path in _FREQUENCY_AND_SITE or path.startswith("ANTENNA")
    }


def _comparable(section: CheckedSection, number: int = 0) -> Section:
    """Sections are matched by their order, since an imported notice has ids of its own."""
    values = {
        key: text
        for key, text in section.values.items()
        if key not in _OF_ONE_NOTICE and "_trg_" not in key
    }
    children = [
        _comparable(child, position)
        for name in dict.fromkeys(child.spec.key for child in section.children)
        for position, child in enumerate(section.named(name), 1)
    ]
    is_repeated = number and section.spec.key not in SINGLE_SECTIONS
    return Section(section.spec.key, values, children, str(number) if is_repeated else "")
