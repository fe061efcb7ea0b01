"""Check one notice against the rulebook: each value, and the presence of each item."""

from collections.abc import Callable
from datetime import date
from functools import cache

from . import plausibility, rules
from .allocation import Allocation, Category
from .checked import CheckedNotice, CheckedSection
from .conditions import Facts
from .explanations import explain, unknown
from .findings import ERROR, WARNING, Finding
from .messages import _
from .notice import SINGLE_SECTIONS, Section, join_path
from .readings import canonical_tests, empty_value, flawless_value, is_canonical_grid, read_item
from .rulebook import HEAD, KNOWN_ITEMS, KNOWN_SECTIONS, NOTICES, T_FORM_ITEMS, TAIL, facts
from .rulebook.antennas import MAXIMUM_HEIGHT
from .rulebook.procedure import CATEGORY, NOTICE_TYPE, fragment_of
from .schema import Item, Presence, SectionSpec, plan_for, required

#: The canonical value of each key, "" where there is none; and whether no text has a flaw.
Reading = tuple[dict[str, str], bool]

LEFT_OUT = _("It was left out.")
_ISOTROPIC_MARKERS = ("t_pwr_eiv", "t_gain_type")
_CATEGORY_FACTS: dict[Category | None, Facts] = {
    Category.PRIMARY: frozenset([facts.PRIMARY]),
    Category.SECONDARY: frozenset([facts.SECONDARY]),
    None: frozenset(),
}


def check_notice(
    notice: Section,
    *,
    administration: str,
    on: date,
    typed: bool = False,
    category: Category | None = None,
    number: int | None = None,
) -> CheckedNotice:
    """All that there is to say about a notice, as on a given day.

    A `typed` notice is a draft: its values may be in any form that people type, what does
    not apply is passed over in silence, and what follows from other items is worked out.
    `category` overrides Table 1, as a drafter's choice with a reason does.
    """
    checker = Checker(typed=typed, number=number)
    result = checker.result
    text = notice.values.get(NOTICE_TYPE.key, "")
    spec = NOTICES.get(text) or NOTICES.get(read_item(NOTICE_TYPE, text, typed=typed)[0])
    if spec is None:
        result.findings.append(_unknown_type(notice, number, typed=typed))
        return result

    values, _is_right = reading = checker.read(notice, spec)
    if values.get("t_action") not in facts.REMOVING.values:
        result.allocation = Allocation.of(values, administration, typical=spec is NOTICES["G14"])
    justified = category is not None or bool(notice.values.get("category_reason", "").strip())
    if choice := typed and read_item(CATEGORY, notice.values.get(CATEGORY.key, ""), typed=True)[0]:
        category = Category(choice)
    result.category = category or (result.allocation.category if result.allocation else None)
    # A draft shows the primary items until its category is known.
    assumed = result.category or (Category.PRIMARY if typed else None)

    result.root = checker.section(notice, spec, _CATEGORY_FACTS[assumed], "", reading)
    rules.apply(result, result.root, administration=administration, on=on, justified=justified)
    plausibility.apply(result, result.root, administration)
    if typed:
        rules.size(result, result.root)
    return result


def _unknown_type(notice: Section, number: int | None, *, typed: bool) -> Finding:
    key = NOTICE_TYPE.key
    flaws = read_item(NOTICE_TYPE, notice.values.get(key, ""), typed=typed)[1]
    flaws = [flaw for flaw in flaws if flaw.repair is None]
    message = flaws[0].message if flaws else explain(NOTICE_TYPE.label, required())
    code = flaws[0].code if flaws else "required"
    return Finding(ERROR, code, message, key, notice.line_of(key) or notice.line, number, key)


class Checker:
    def __init__(self, *, typed: bool = False, number: int | None = None) -> None:
        self.typed = typed
        self.result = CheckedNotice(number=number)
        self.report = self.result.report

    def read(self, source: Section, spec: SectionSpec) -> Reading:
        values, tests, is_right = source.values.copy(), canonical_tests(spec, self.typed), True
        if spec.is_grid and is_canonical_grid(spec, values):
            return values, is_right
        for key, text in source.values.items():
            if key in tests and tests[key](text):
                continue
            item = spec.item.get(key)
            values[key] = flawless_value(item, text, self.typed) if item else ""
            if not values[key]:
                is_right = False
                # What conversion can repair still decides which other items apply.
                values[key] = read_item(item, text, typed=self.typed)[0] if item else ""
        return values, is_right

    def section(
        self,
        source: Section,
        spec: SectionSpec,
        known: Facts = frozenset(),
        path: str = "",
        reading: Reading | None = None,
    ) -> CheckedSection:
        values, is_right = reading or self.read(source, spec)
        if spec.own_facts:
            known = _with_own_facts(known, source, spec, values)
        plan = plan_for(spec, known)
        checked = CheckedSection(source, spec, plan, path, values, [])
        missing = plan.wanted.difference(values)
        if (
            not is_right
            or not plan.left_out.isdisjoint(values)
            or (self.typed and "t_fragment" in values)
        ):
            missing |= plan.wanted & self._inspect_values(checked)
        if source.children:
            counts = self._check_children(checked, _shared(known, spec.facts_below))
            missing = missing.difference(counts)
        if self.typed:
            missing -= _work_out(self.result, checked)
        if missing:
            self._report_missing(checked, missing)
        return checked

    def _inspect_values(self, checked: CheckedSection) -> set[str]:
        """Report and drop what is wrong or does not apply. Returns the keys left blank."""
        spec, values, blank = checked.spec, checked.values, set()
        tests, left_out = canonical_tests(spec, self.typed), checked.plan.left_out
        for key, text in checked.source.values.items():
            if key not in spec.item:
                self._foreign_key(checked, key, text)
            elif key in left_out:
                values[key] = ""
                if text or self.typed:
                    self._does_not_apply(checked, spec.item[key])
                else:
                    self._empty(checked, key)
            elif self.typed and key == "t_fragment":
                values[key] = ""  # worked out from the provision, whatever the draft holds
            elif not (key in tests and tests[key](text)):
                flaws = read_item(spec.item[key], text, typed=self.typed)[1]
                if not values[key] and all(flaw.repair for flaw in flaws):
                    blank.add(key)
                    if checked.plan.rule[key].presence is Presence.REQUIRED:
                        flaws = []  # reported once, as missing
                for flaw in flaws:
                    line = checked.source.line_of(key, flaw.occurrence)
                    self.report(
                        ERROR, flaw.code, checked, key, flaw.message, repair=flaw.repair, line=line
                    )
            if not values[key]:
                del values[key]
        return blank

    def _foreign_key(self, checked: CheckedSection, key: str, text: str) -> None:
        if key in T_FORM_ITEMS and (checked.spec.is_grid or checked.spec in (HEAD, TAIL)):
            self._misplaced(checked, key)
        elif key in T_FORM_ITEMS:
            item = T_FORM_ITEMS[key]
            checked.values[key], flaws = read_item(item, text, typed=self.typed)
            for flaw in flaws:
                self.report(ERROR, flaw.code, checked, key, flaw.message, repair=flaw.repair)
            if key in _ISOTROPIC_MARKERS and checked.values[key].upper() == "I":
                message = _(
                    "%(key)s=I belongs to the T forms, and changes nothing here: a G notice holds "
                    "e.r.p. and gain over a half-wave dipole. If your figure is isotropic, "
                    "take 2.15 dB off it and remove this key.",
                    key=key,
                )
                self.report(WARNING, "t-form-item", checked, key, message)
            elif checked.values[key]:
                message = _("%(key)s belongs to the T forms. It is kept as it is.", key=key)
                self.report(WARNING, "t-form-item", checked, key, message)
        elif key in KNOWN_ITEMS:
            self._misplaced(checked, key)
        elif key.startswith("t_"):
            if not (text or self.typed):
                self._empty(checked, key)
            else:
                self.report(ERROR, "unknown-key", checked, key, unknown(key, checked.spec.item))

    def _empty(self, checked: CheckedSection, key: str, line: int | None = None) -> None:
        flaw = empty_value(key)
        self.report(ERROR, flaw.code, checked, key, flaw.message, repair=flaw.repair, line=line)

    def _misplaced(self, checked: CheckedSection, key: str, line: int | None = None) -> None:
        if not self.typed:
            message = _(
                "%(key)s has no place in <%(section)s> here.", key=key, section=checked.spec.key
            )
            self.report(ERROR, "forbidden", checked, key, message, repair=LEFT_OUT, line=line)

    def _does_not_apply(
        self, checked: CheckedSection, entry: Item | SectionSpec, line: int | None = None
    ) -> None:
        if not self.typed:
            rule = checked.plan.rule[entry.key]
            severity = ERROR if rule.presence is Presence.FORBIDDEN else WARNING
            code, message = rule.presence.value, explain(entry.label, rule)
            self.report(severity, code, checked, entry.key, message, repair=LEFT_OUT, line=line)

    def _check_children(self, checked: CheckedSection, known: Facts) -> dict[str, int]:
        """Returns how many there are of each that applies."""
        counts: dict[str, int] = {}
        for child in checked.source.children:
            name = child.name
            spec = checked.spec.section.get(name)
            if spec is None and name in KNOWN_SECTIONS:
                self._misplaced(checked, name, child.line)
            elif spec is None:
                message = unknown(name, checked.spec.section)
                self.report(ERROR, "unknown-section", checked, name, message, line=child.line)
            elif name in checked.plan.left_out:
                self._does_not_apply(checked, spec, child.line)
                for key, line in () if self.typed else _empty_keys(child):
                    self._empty(checked, key, line)
            elif not (self.typed and name in SINGLE_SECTIONS and child.is_blank()):
                counts[name] = count = counts.get(name, 0) + 1
                below = known | {facts.LATER_ANTENNA} if count > 1 and name == "ANTENNA" else known
                path = join_path(checked.path, child.step)
                checked.children.append(self.section(child, spec, below, path))
        for name, count in counts.items():
            spec = checked.spec.section[name]
            if not spec.fewest <= count <= spec.most:
                self._report_count(checked, spec)
        return counts

    def _report_count(self, checked: CheckedSection, spec: SectionSpec) -> None:
        siblings = checked.named(spec.key)
        if len(siblings) > spec.most:
            code, allowed = "too-many", _("at most %(most)s", most=spec.most)
        else:
            code, allowed = "too-few", _("at least %(fewest)s", fewest=spec.fewest)
        message = _(
            "“%(label)s”: %(count)s given, and there must be %(allowed)s.",
            label=spec.label,
            count=len(siblings),
            allowed=allowed,
        )
        self.report(ERROR, code, checked, spec.key, message, line=siblings[-1].source.line)

    def _report_missing(self, checked: CheckedSection, missing: frozenset[str]) -> None:
        entries = [entry for entry in checked.spec.entries if entry.key in missing]
        if checked.spec.is_grid:
            azimuths = ", ".join(f"{int(entry.key[-3:])}°" for entry in entries)
            message = _(
                "“%(label)s” has no value at %(azimuths)s.",
                label=checked.spec.label,
                azimuths=azimuths,
            )
            self.report(ERROR, "required", checked, entries[0].key, message)
            return
        for entry in entries:
            rule = checked.plan.rule[entry.key]
            severity = ERROR if rule.presence is Presence.REQUIRED else WARNING
            message = explain(entry.label, rule)
            self.report(severity, rule.presence.value, checked, entry.key, message)


#: The same sets come back, and with them their hashes, which makes finding a plan quick.
_together: Callable[[Facts, Facts], Facts] = cache(frozenset.union)
_shared: Callable[[Facts, Facts], Facts] = cache(frozenset.intersection)


def _with_own_facts(
    known: Facts, source: Section, spec: SectionSpec, values: dict[str, str]
) -> Facts:
    for key, by_value in spec.facts_by_value.items():
        if key in values and (settled := by_value[values[key][: by_value.length]]):
            known = _together(known, settled)
    for fact in spec.facts_by_presence:
        if _any_given(source, fact.keys):
            known = _together(known, frozenset([fact]))
    return known


def _empty_keys(source: Section) -> list[tuple[str, int | None]]:
    return [
        (key, section.line_of(key))
        for _path, section in source.walk()
        for key, text in section.values.items()
        if not text
    ]


def _any_given(source: Section, keys: tuple[str, ...]) -> bool:
    for key in keys:
        if key in source.values and source.values[key].strip():
            return True
    return keys[0] in KNOWN_SECTIONS and keys[0] in [child.name for child in source.children]


def _work_out(result: CheckedNotice, checked: CheckedSection) -> set[str]:
    """Fill in what nobody types in a draft. Returns the keys that are not to be asked for."""
    values = checked.values
    if checked.spec.key == "NOTICE":
        if provision := values.get("t_prov"):
            values["t_fragment"] = fragment_of(provision)
        return {"t_fragment"}
    if (
        "ANT_HGT" in checked.plan.wanted
        and not checked.source.values.get(MAXIMUM_HEIGHT.key, "").strip()
    ):
        if heights := [v for grid in checked.named("ANT_HGT") for v in grid.values.values()]:
            highest, flaws = read_item(MAXIMUM_HEIGHT, max(heights, key=int), typed=True)
            for flaw in flaws:
                result.report(ERROR, flaw.code, checked, "ANT_HGT", flaw.message)
            if highest:
                values[MAXIMUM_HEIGHT.key] = highest
        return {MAXIMUM_HEIGHT.key}
    return set()
