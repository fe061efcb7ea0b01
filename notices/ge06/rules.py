"""Rules that hold between the items of one notice."""

import calendar
from datetime import date

from . import bands, limits, natures, reference, system_types
from .allocation import Allocation, Category, primary_row
from .checked import CheckedNotice, CheckedSection
from .findings import ERROR, WARNING
from .messages import _, excerpt, grouped
from .readings import read_item
from .rulebook import facts
from .rulebook.procedure import BAND, CATEGORY, RR_PROVISION, fragment_of
from .schema import AZIMUTHS
from .values.emission import hertz_of, is_digital

_IDENTIFIED_CLASSES = frozenset({"FA", "FC", "FD", "FG", "FL", "FP"})
#: The narrowest carrier of LTE.
_NARROWEST_IMT_HZ = 1_400_000


def apply(
    result: CheckedNotice, notice: CheckedSection, *, administration: str, on: date, justified: bool
) -> None:
    _procedure(result, notice)
    _dates(result, notice, on)
    _category(result, notice, justified=justified)
    _band_edges(result, notice)
    _system_types(result, notice)
    _typical_under_no_9_21(result, notice, administration)
    _natures(result, notice)
    _identification(result, notice)
    _radius(result, notice)
    for child in notice.children:
        if child.spec.key == "COORD":
            _coordination(result, notice, child, administration)
            continue
        for section in child.children:
            if section.spec.key == "ANT_HGT":
                _heights(result, child, section)
            elif section.spec.is_grid:
                _diagram(result, child, section)
            else:
                _radius(result, section)


def size(result: CheckedNotice, notice: CheckedSection) -> None:
    """Hold a draft to the limits that the reader sets, so that its file can be read back."""
    sections = notice.walk()
    lines = sum("\n".join(["", *s.values.values(), ""]).count("\n") + 1 for s in sections)
    if len(sections) - 1 > limits.SECTIONS_PER_NOTICE or lines > limits.LINES_PER_NOTICE:
        message = _(
            "A notice is limited to %(sections)s sections and %(lines)s lines. Split it.",
            sections=grouped(limits.SECTIONS_PER_NOTICE),
            lines=grouped(limits.LINES_PER_NOTICE),
        )
        result.report(ERROR, "limit", notice, "ANTENNA", message)


def _procedure(result: CheckedNotice, notice: CheckedSection) -> None:
    values = notice.values
    if values.get("t_signed_commitment") == "FALSE" and values.get("t_is_resub") == "TRUE":
        message = _("A resubmission needs the signed commitment. Obtain it, and answer yes.")
        result.report(ERROR, "commitment", notice, "t_signed_commitment", message)
    if not (provision := values.get("t_prov")):
        return
    fragment = fragment_of(provision)
    if values.get("t_fragment", fragment) != fragment:
        message = _(
            "Provision %(provision)s goes with fragment %(fragment)s. Correct one of them.",
            provision=provision,
            fragment=fragment,
        )
        result.report(ERROR, "fragment", notice, "t_fragment", message)
    allowed = RR_PROVISION[values["t_notice_type"]]
    if result.category is Category.SECONDARY and provision != allowed:
        message = _(
            "The allocation is secondary, and the Agreement's procedures are for primary "
            "services. Use provision %(provision)s.",
            provision=allowed,
        )
        result.report(ERROR, "secondary-provision", notice, "t_prov", message)


def earliest_notification(in_use: str) -> date:
    """Three calendar months before the date of use, cut to that month's last day."""
    day = date.fromisoformat(in_use)
    year, month = divmod(day.year * 12 + day.month - 4, 12)
    if year < 1:
        return date.min
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def _dates(result: CheckedNotice, notice: CheckedSection, on: date) -> None:
    values = notice.values
    if not (in_use := values.get("t_d_inuse")):
        return
    lies_ahead = date.fromisoformat(in_use) > on
    is_article_5 = values.get("t_prov", "").startswith(facts.ARTICLE_5.values)
    if lies_ahead and is_article_5 and on < earliest_notification(in_use):
        message = _(
            "Under Article 5 a notice may reach the Bureau at most three months before "
            "the date of use. Wait until %(day)s.",
            day=earliest_notification(in_use).isoformat(),
        )
        result.report(ERROR, "too-early", notice, "t_d_inuse", message)
    if values.get("t_d_expiry", in_use) < in_use:
        message = _("The assignment expires before it comes into use. Check both dates.")
        result.report(WARNING, "expiry", notice, "t_d_expiry", message)


def _category(result: CheckedNotice, notice: CheckedSection, *, justified: bool) -> None:
    if choice := notice.source.values.get(CATEGORY.key):
        for flaw in read_item(CATEGORY, choice, typed=True)[1]:
            result.report(ERROR, flaw.code, notice, CATEGORY.key, flaw.message)
    if band := notice.source.values.get(BAND.key):
        for flaw in read_item(BAND, band, typed=True)[1]:
            result.report(WARNING, flaw.code, notice, BAND.key, flaw.message)
    allocation = result.allocation
    if allocation is None or result.category is None:
        return
    if result.category is not allocation.category:
        chosen, table = result.category.label, allocation.explain()
        if justified:
            message = _(
                "It is notified as %(chosen)s, against Table 1. %(table)s",
                chosen=chosen,
                table=table,
            )
            result.report(WARNING, "category", notice, CATEGORY.key, message)
        else:
            message = _(
                "You chose %(chosen)s, against Table 1. %(table)s Give a reason, or leave "
                "the category automatic.",
                chosen=chosen,
                table=table,
            )
            result.report(ERROR, "category", notice, "category_reason", message)
    if result.category is allocation.category and (later := allocation.later()):
        message = _(
            "Table 1 dates from 2016 and makes this %(category)s. No. %(footnote)s of the "
            "Radio Regulations now has: %(now)s. Check which applies.",
            category=allocation.category.label,
            footnote=later.footnote,
            now=later.wording,
        )
        result.report(WARNING, "later-allocation", notice, "t_freq_assgn", message)


def _typical_under_no_9_21(
    result: CheckedNotice, notice: CheckedSection, administration: str
) -> None:
    # Only a G14 has this provision, and it is its only one under Article 5.
    if notice.values.get("t_prov") != RR_PROVISION["G14"] or result.allocation is None:
        return
    if footnote := result.allocation.footnote_of_no_9_21(administration):
        message = _(
            "No. %(footnote)s of the Radio Regulations may ask for agreement under No. 9.21 here, "
            "and then No. 11.21B admits no typical station. Notify each station by itself.",
            footnote=footnote,
        )
        result.report(WARNING, "typical-under-9-21", notice, "t_notice_type", message)


def _stays_in_band(allocation: Allocation, edge: float) -> bool:
    if reference.band_of(edge) != reference.band_of(allocation.megahertz):
        return False
    row = primary_row(edge, allocation.station_class, allocation.areas)
    return (row is None) == (allocation.row is None)


def _band_edges(result: CheckedNotice, notice: CheckedSection) -> None:
    allocation, bandwidth = result.allocation, notice.values.get("t_bdwdth_cde")
    if allocation is None or bandwidth is None:
        return
    half = float(hertz_of(bandwidth)) / 2e6
    low, high = allocation.megahertz - half, allocation.megahertz + half
    if allocation.row and allocation.row.lowest <= low and high <= allocation.row.highest:
        return
    # An emission that ends exactly on an edge is still inside.
    if not (_stays_in_band(allocation, low + 1e-10) and _stays_in_band(allocation, high - 1e-10)):
        message = _(
            "The emission spans %(low)s to %(high)s MHz, beyond the band of its allocation. "
            "Check frequency and bandwidth.",
            low=f"{low:.9g}",
            high=f"{high:.9g}",
        )
        result.report(WARNING, "band-edge", notice, "t_freq_assgn", message)


def _system_types(result: CheckedNotice, notice: CheckedSection) -> None:
    values, key = notice.values, "t_system_type"
    if key not in values or "t_freq_assgn" not in values:
        return
    band = reference.band_of(float(values["t_freq_assgn"]))
    assert band is not None  # a frequency outside both bands was refused
    codes = values[key].split("\n")
    needed = system_types.protections_needed(band)
    if tuple(sorted(system_types.PROTECTION[code] for code in codes)) != needed:
        message = (
            _("In VHF, give two system types: one against DVB-T and one against T-DAB.")
            if band == reference.VHF
            else _("In UHF, give one system type, against DVB-T.")
        )
        result.report(ERROR, "system-type-count", notice, key, message)
        return
    if not (station_class := values.get("t_stn_cls")):
        return
    for code in codes:
        protection = system_types.PROTECTION[code]
        listed = system_types.listed(protection, station_class, band)
        if not listed:
            message = _(
                "Table 2 has no %(protection)s code for class %(station_class)s in this band. "
                "Ask the Bureau whether %(code)s will do.",
                protection=protection,
                station_class=station_class,
                code=code,
            )
            result.report(WARNING, "system-type-unlisted", notice, key, message)
        elif code not in listed:
            message = _(
                "%(code)s is not allowed for class %(station_class)s in this band. "
                "Use one of %(codes)s.",
                code=code,
                station_class=station_class,
                codes=", ".join(listed),
            )
            result.report(ERROR, "system-type", notice, key, message)
        elif code == "NB" and "ND" in listed and _looks_like_imt(values):
            message = _(
                "This looks like an IMT station, such as LTE. The Rules of Procedure bar system "
                "type NB for those. Use ND."
            )
            result.report(WARNING, "imt-as-generic", notice, key, message)


def _looks_like_imt(values: dict[str, str]) -> bool:
    if "IM" in values.get("t_nat_srv", "").split():
        return True
    block = bands.Span.of(values)
    if block is None or not is_digital(values.get("t_emi_cls", "")):
        return False
    is_in_a_band = bands.fitting(block) or bands.fitting(block, is_uplink=True)
    return hertz_of(values["t_bdwdth_cde"]) >= _NARROWEST_IMT_HZ and bool(is_in_a_band)


def _natures(result: CheckedNotice, notice: CheckedSection) -> None:
    station_class = notice.values.get("t_stn_cls", "")
    fitting = natures.of_class(station_class)
    for code in notice.values.get("t_nat_srv", "").split():
        if code not in natures.LISTED:
            message = _(
                "%(code)s is not a nature of service that we know. Check it in the Preface.",
                code=excerpt(code),
            )
            result.report(WARNING, "nature-unlisted", notice, "t_nat_srv", message)
        elif fitting and code not in fitting:
            message = _(
                "The Bureau does not list nature of service %(code)s for class %(station_class)s. "
                "Use one of %(codes)s.",
                code=code,
                station_class=station_class,
                codes=", ".join(fitting),
            )
            result.report(WARNING, "nature-of-other-class", notice, "t_nat_srv", message)


def _identification(result: CheckedNotice, notice: CheckedSection) -> None:
    values = notice.values
    if (
        values.get("t_stn_cls") in _IDENTIFIED_CLASSES
        and "t_call_sign" in notice.spec.item
        and "t_call_sign" not in notice.plan.left_out
        and not any(notice.source.values.get(key) for key in ("t_call_sign", "t_station_id"))
    ):
        message = _("ITU expects a call sign or a station identification for this class. Give one.")
        result.report(WARNING, "unidentified", notice, "t_call_sign", message)


def _coordination(
    result: CheckedNotice, notice: CheckedSection, coord: CheckedSection, administration: str
) -> None:
    if (
        notice.values.get("t_prov") == facts.ARTICLE_4_PROVISION
        and notice.values.get("t_action") in facts.DESCRIBING.values
        and not notice.source.values.get("t_d_inuse")
    ):
        message = _("Give the date of use if it was a basis of the coordination.")
        result.report(WARNING, "coordinated-without-date", notice, "t_d_inuse", message)
    if administration in coord.values.get("t_adm", "").split():
        message = _(
            "%(symbol)s is the notifying administration itself. Take it out.", symbol=administration
        )
        result.report(WARNING, "coordinated-with-self", coord, "t_adm", message)


def _radius(result: CheckedNotice, area: CheckedSection) -> None:
    if area.values.get("t_radius") == "0":
        message = _("A circle of radius 0 km holds no station. Give at least 1 km.")
        result.report(WARNING, "zero-radius", area, "t_radius", message)


def _heights(result: CheckedNotice, antenna: CheckedSection, grid: CheckedSection) -> None:
    key = "t_eff_hgtmax"
    if key not in antenna.values or not grid.values:
        return
    maximum, highest = int(antenna.values[key]), max(map(int, grid.values.values()))
    if highest > maximum:
        message = _(
            "The effective heights reach %(highest)s m, above this maximum. Raise it.",
            highest=highest,
        )
        result.report(ERROR, "above-maximum", antenna, key, message)
    elif highest < maximum and len(grid.values) == len(AZIMUTHS):
        message = _(
            "The effective heights reach only %(highest)s m. The maximum should equal that.",
            highest=highest,
        )
        result.report(WARNING, "below-maximum", antenna, key, message)


def _diagram(result: CheckedNotice, antenna: CheckedSection, grid: CheckedSection) -> None:
    if len(grid.values) == len(AZIMUTHS) and "0.0" not in grid.values.values():
        message = _(
            "“%(label)s” has no value of 0 dB. Normalise it to its strongest direction.",
            label=grid.spec.label,
        )
        result.report(
            WARNING, "not-normalised", antenna, grid.spec.key, message, line=grid.source.line
        )
