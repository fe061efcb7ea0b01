"""Valid notices of every type, provision, category and action, built from the rulebook.

`build` makes one from a source of randomness; `notices` is the hypothesis strategy. The
notices are canonical and have no error for ADMINISTRATION on TODAY. They may have warnings.
"""

import string
from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from itertools import product
from typing import NamedTuple

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from notices.ge06 import Category, Section, reference, system_types
from notices.ge06.allocation import primary_row
from notices.ge06.rulebook import NOTICES, facts
from notices.ge06.rulebook.procedure import ACTIONS, RR_PROVISION, fragment_of
from notices.ge06.schema import Repeat, plan_for
from notices.ge06.values import codes, coordinates, emission, numbers, text, times

ADMINISTRATION = "SUI"
TODAY = date(2026, 11, 30)

#: The same examples on every run, and no failure for a busy machine.
SEEDED = settings(
    derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)

_WORD = string.ascii_uppercase + string.digits
# Accents stand apart, because a random jumble of them is rightly reported as garbled.
_PROSE = [*_WORD, *"abc   =<>/,;'\"%&#@", *(f"-{letter}-" for letter in "ÉÅèüß")]


class Context(NamedTuple):
    notice_type: str
    provision: str
    category: Category
    action: str

    def __str__(self):
        return "-".join(self)


CONTEXTS = [
    Context(notice_type, provision, category, action)
    for notice_type, spec in NOTICES.items()
    for provision, category, action in product(spec.item["t_prov"].kind.meanings, Category, ACTIONS)
    if category is Category.PRIMARY or provision == RR_PROVISION[notice_type]
]


def notices(contexts=CONTEXTS, *, full=None):
    """`full` notices hold all that applies; the others lack some of what is optional."""
    fullness = st.booleans() if full is None else st.just(full)
    randomness = st.randoms(use_true_random=True)
    return st.builds(build, st.sampled_from(contexts), randomness, full=fullness)


def build(context, random, *, full=True):
    spec = NOTICES[context.notice_type]
    fixed = {
        "t_notice_type": context.notice_type,
        "t_prov": context.provision,
        "t_fragment": fragment_of(context.provision),
        "t_action": context.action,
        "t_signed_commitment": "TRUE",
        **_assignment(context, random),
    }
    category = facts.PRIMARY if context.category is Category.PRIMARY else facts.SECONDARY
    notice = Section("NOTICE")
    _fill(notice, spec, frozenset([category]), random, full, fixed)
    for antenna in notice.named("ANTENNA"):
        for grid in antenna.named("ANT_HGT"):
            antenna.values["t_eff_hgtmax"] = max(grid.values.values(), key=int)
    return notice


def value_of(item, random):
    """A canonical value; for a key that may repeat, up to three."""
    count = random.randint(1, 3) if item.repeat else 1
    return "\n".join(_one_value(item, random) for _ in range(count))


def _one_value(item, random):
    kind = item.kind
    match kind:
        case codes.Code():
            return random.choice(list(kind.meanings))
        case codes.AgencyCode():
            return f"{random.randint(1, 999):03}"
        case coordinates.Coordinate():
            return kind.written(random.randint(kind.lowest, kind.highest))
        case numbers.Number():
            return _number(item, random)
        case emission.Bandwidth():
            return kind.parse(f"{random.randint(1, 999)}e{random.randint(0, 4)} Hz")
        case emission.EmissionClass():
            return "".join(random.choice(list(symbols)) for _name, symbols in emission.POSITIONS)
        case times.Day():
            return (TODAY + timedelta(random.randint(-9000, 80))).isoformat()
        case times.Hour():
            return f"{random.randint(0, 23):02}{random.randint(1, 59):02}"
        case text.Text():
            is_word = item.repeat is Repeat.PHRASES or isinstance(kind, text.AddressCode)
            length = random.randint(1, min(kind.longest, 80))
            drawn = "".join(random.choices(_WORD if is_word else _PROSE, k=length))
            return drawn[:length].strip() or "A"
    raise TypeError(f"no values are known for {item.key}")


def _number(item, random):
    kind = item.kind
    lowest, highest = kind.lowest, kind.highest
    if isinstance(kind, numbers.Frequency):
        lowest, highest = random.choice([reference.VHF, reference.UHF])
    elif item.key.startswith("t_eff_hgt@"):
        lowest, highest = -3000, 3000  # the greatest becomes t_eff_hgtmax
    ends = [int(end * 10**kind.decimals) for end in (lowest, highest)]
    steps = random.choice(ends) if random.random() < 0.1 else random.randint(*ends)
    return kind.written(Decimal(steps).scaleb(-kind.decimals))


@cache
def _allocations(notice_type, category):
    classes = NOTICES[notice_type].item["t_stn_cls"].kind.meanings
    choices = product((200, 226, 500, 600, 700, 806), classes, (ADMINISTRATION, "IRN", "RUS"))
    return [
        (megahertz, station_class, area)
        for megahertz, station_class, area in choices
        if bool(primary_row(megahertz, station_class, (area,))) == (category is Category.PRIMARY)
    ]


def _assignment(context, random):
    """A frequency, class and area of the category, with system types that suit them."""
    megahertz, station_class, area = random.choice(
        _allocations(context.notice_type, context.category)
    )
    band = reference.band_of(megahertz)
    values = {
        "t_freq_assgn": f"{megahertz + Decimal(random.randint(0, 80)) / 80:f}",
        "t_stn_cls": station_class,
        "t_system_type": "\n".join(
            random.choice(system_types.offered(protection, station_class, band))
            for protection in system_types.protections_needed(band)
        ),
    }
    if context.notice_type != "G14":
        return values | {"t_ctry": area}
    # A circle counts as lying in the administration's own area.
    shape = random.choice(["CIRCLE", "ZONE"]) if area == ADMINISTRATION else "ZONE"
    return values | {"t_zone_id": area, "t_geo_type": shape}


def _facts(spec, content):
    return {
        fact
        for fact in spec.own_facts
        if any(key in content and content[key].startswith(fact.values or "") for key in fact.keys)
    }


def _fill(section, spec, known, random, full, fixed=None):
    content = {item.key: value_of(item, random) for item in spec.items}
    content |= dict.fromkeys(spec.section, "") | (fixed or {})
    for key in [] if full or spec.is_grid else random.sample(list(content), len(content) // 2):
        rest = {other: value for other, value in content.items() if other != key}
        deciding = {"t_notice_type", "t_prov", "t_action"}
        if key not in deciding and plan_for(spec, known | _facts(spec, rest)).wanted <= set(rest):
            content = rest
    known |= _facts(spec, content)
    kept = content.keys() - plan_for(spec, known).left_out
    section.values = {key: content[key] for key in spec.item if key in kept}
    for child in (child for child in spec.sections if child.key in kept):
        for number in range(random.randint(child.fewest, min(child.most, child.fewest * 2))):
            later = {facts.LATER_ANTENNA} if number and child.key == "ANTENNA" else set()
            _fill(section.add(child.key), child, known | later, random, full)
