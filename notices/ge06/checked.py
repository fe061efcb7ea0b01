"""The result of checking a notice."""

from dataclasses import dataclass, field

from .allocation import Allocation, Category
from .findings import Finding, Severity
from .messages import Message
from .notice import Section, join_path
from .schema import Plan, SectionSpec
from .values.coordinates import degrees_of


@dataclass(slots=True)
class CheckedSection:
    """A section reduced to what applies and is right, in canonical form."""

    source: Section
    spec: SectionSpec
    plan: Plan
    path: str
    values: dict[str, str]
    children: list["CheckedSection"]

    def named(self, name: str) -> list["CheckedSection"]:
        return [child for child in self.children if child.spec.key == name]

    def applies(self, key: str) -> bool:
        return key in self.plan.rule and key not in self.plan.left_out

    def number(self, key: str) -> float | None:
        """An item's value, if it applies, is given and is right."""
        return float(self.values[key]) if key in self.values else None

    def position(self) -> tuple[float, float] | None:
        """Latitude and longitude in decimal degrees, once both are known."""
        values = self.values
        if "t_lat" in values and "t_long" in values:
            return degrees_of(values["t_lat"]), degrees_of(values["t_long"])
        return None

    def walk(self) -> list["CheckedSection"]:
        sections = [self]
        for child in self.children:
            sections += child.walk()
        return sections

    def clean(self) -> Section:
        """The section as it is written."""
        children = [child.clean() for child in self.children]
        return Section(self.spec.key, self.values, children, self.source.id)


@dataclass(slots=True)
class CheckedNotice:
    #: None when the notice type is not one of G11 to G14.
    root: CheckedSection | None = None
    findings: list[Finding] = field(default_factory=list)
    #: What Table 1 says, and the category that was applied, which the drafter may have chosen.
    allocation: Allocation | None = None
    category: Category | None = None
    number: int | None = None

    @property
    def values(self) -> dict[str, str]:
        return self.root.values if self.root else {}

    def report(
        self,
        severity: Severity,
        code: str,
        section: CheckedSection,
        key: str,
        message: Message,
        *,
        repair: Message | None = None,
        line: int | None = None,
    ) -> None:
        source = section.source
        line = line or source.line_of(key) or source.line
        path = join_path(section.path, key)
        self.findings.append(Finding(severity, code, message, key, line, self.number, path, repair))
