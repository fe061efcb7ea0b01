"""Notices of other types that may share a file with G11 to G14. They are not checked in full."""

import re

from .allocation import Allocation, Category
from .findings import ERROR, WARNING, Finding
from .messages import _, excerpt
from .notice import Section
from .readings import empty_value, read_item
from .rulebook import NOTICES
from .values.text import UNWRITABLE

#: The T forms, each with the G form that replaces it in the bands of the Agreement.
G_FORM_OF = {"T11": "G11", "T12": "G12", "T13": "G13", "T14": "G14"}
_OTHER_TYPE = re.compile(r"T0[1-4]|T1[1-7]|TB[1-9]|G0[25]|G[TS][12]|G[AB]1|D[ST][12]")


def type_of(notice: Section) -> str:
    return notice.values.get("t_notice_type", "").strip().upper()


def is_other(notice: Section) -> bool:
    notice_type = type_of(notice)
    return notice_type not in NOTICES and _OTHER_TYPE.fullmatch(notice_type) is not None


def allocation_of(notice: Section, administration: str) -> Allocation | None:
    """What Table 1 says of a T11 to T14 notice; None outside its bands, classes and area."""
    g_form = G_FORM_OF.get(type_of(notice))
    if g_form is None:
        return None
    items = NOTICES[g_form].item
    values: dict[str, str] = {
        key: read_item(items[key], notice.values.get(key, ""), typed=True)[0]
        for key in ("t_freq_assgn", "t_ctry", "t_geo_type", "t_zone_id")
        if key in items
    }
    values["t_stn_cls"] = notice.values.get("t_stn_cls", "").upper()[:2]
    return Allocation.of(values, administration, typical=g_form == "G14")


def check_other(
    notice: Section, number: int, administration: str, category: Category | None
) -> list[Finding]:
    notice_type, key = type_of(notice), "t_notice_type"
    allocation = allocation_of(notice, administration)
    # No G form serves a request for agreement under No. 9.21.
    seeks_agreement = notice.values.get("t_prov", "").strip().upper() == "RR9.21"
    if allocation and (category or allocation.category) is Category.PRIMARY and not seeks_agreement:
        severity, code = ERROR, "needs-g-form"
        message = _(
            "A primary assignment needs a %(g_form)s notice, not a %(type)s. %(table)s",
            g_form=G_FORM_OF[notice_type],
            type=notice_type,
            table=allocation.explain(),
        )
    elif "T11" <= notice_type <= "T17":
        severity, code = WARNING, "not-checked"
        message = _("This %(type)s notice was not checked.", type=notice_type)
    else:
        severity, code = WARNING, "broadcasting"
        message = _(
            "This %(type)s notice was not checked. Broadcasting notices are better sent apart.",
            type=notice_type,
        )
    findings = [Finding(severity, code, message, key, notice.line_of(key), number)]
    for _path, section in notice.walk():
        for key, text in section.values.items():
            line = section.line_of(key)
            if "" in text.split("\n"):
                flaw = empty_value(key)
                findings.append(
                    Finding(ERROR, flaw.code, flaw.message, key, line, number, repair=flaw.repair)
                )
            if UNWRITABLE.search(text.replace("\n", "")):
                message = _("“%(text)s” has a character that ISO-8859-1 lacks.", text=excerpt(text))
                findings.append(Finding(ERROR, "invalid", message, key, line, number))
    return findings


def unchanged_text(lines: list[str]) -> str:
    """The notice as it stood, less blank lines and keys without a value."""
    kept = (line for line in lines if not re.fullmatch(r"[^=]*=\s*|\s*", line))
    # Keys that are not ITU's were not checked, and may hold what the file cannot.
    return "\r\n".join(
        line for line in kept if not UNWRITABLE.search(line.expandtabs().strip(" \f\v"))
    )
