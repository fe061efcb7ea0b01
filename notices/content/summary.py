"""The columns by which drafts are listed, searched and compared."""

from datetime import date
from functools import cache
from hashlib import blake2b
from pathlib import Path
from typing import Any

from notices import ge06
from notices.ge06 import Category, CheckedNotice, Section
from notices.ge06.duplicates import identity, target_of
from notices.ge06.rulebook import facts
from notices.ge06.rules import earliest_notification
from notices.ge06.values.coordinates import degrees_of

from . import causes, site_names

Summary = dict[str, Any]


@cache
def present_rules() -> str:
    """Stands for the code and data that judge a notice, so that no release can forget to say so."""
    folder = Path(ge06.__file__).parent
    paths = [*folder.rglob("*"), *folder.with_name("procedure").iterdir()]
    files = (path for path in paths if path.suffix in {".py", ".csv", ".zip"})
    digest = blake2b(digest_size=8)
    for path in [*sorted(files), *map(Path, [__file__, causes.__file__, site_names.__file__])]:
        digest.update(path.read_bytes())
    return digest.hexdigest()


def summary_of(notice: Section, checked: CheckedNotice) -> Summary:
    values, typed = checked.values, notice.values

    def shown(*keys: str) -> str:
        """A wrong name still helps to find the draft."""
        return next((text for key in keys if (text := values.get(key, typed.get(key)))), "")[:40]

    reference = shown("t_adm_ref_id", "t_trg_adm_ref_id")
    site = shown("t_site_name", "t_zone_id")
    frequency = values.get("t_freq_assgn", "")
    placed = "t_lat" in values and "t_long" in values
    # Being early mends itself, so it is kept as a date and not counted.
    lasting = [finding for finding in checked.findings if finding.code != "too-early"]
    errors = sum(finding.is_error for finding in lasting)
    is_article_5 = values.get("t_prov", "").startswith(facts.ARTICLE_5.values)
    in_use = values.get("t_d_inuse") if is_article_5 else None
    return {
        "reference": reference,
        "notice_type": values.get("t_notice_type", ""),
        "provision": values.get("t_prov", ""),
        "fragment": values.get("t_fragment", ""),
        "action": values.get("t_action", ""),
        "site": site,
        "frequency": float(frequency) if frequency else None,
        "latitude": degrees_of(values["t_lat"]) if placed else None,
        "longitude": degrees_of(values["t_long"]) if placed else None,
        "identity": identity(values),
        "target": target_of(values),
        "is_primary": checked.category is Category.PRIMARY,
        "expiry": date.fromisoformat(values["t_d_expiry"]) if "t_d_expiry" in values else None,
        "search_text": f"{reference} {site} {frequency} {shown('t_call_sign')}".casefold()[:200],
        "error_count": errors,
        "causes": causes.column_of(notice, checked) if errors else "",
        "warning_count": len(lasting) - errors,
        "not_before": earliest_notification(in_use) if in_use else None,
        "judged_by": present_rules(),
    }
