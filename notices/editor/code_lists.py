"""Which codes a list offers in a given notice."""

from collections.abc import Iterable
from functools import lru_cache
from typing import cast

from django.utils.translation import get_language

from notices.content.compound import BLOCK
from notices.ge06 import Category, CheckedNotice, natures, reference, system_types
from notices.ge06.bands import BANDS
from notices.ge06.messages import Message, _
from notices.ge06.rulebook import topics
from notices.ge06.rulebook.procedure import RR_PROVISION
from notices.ge06.schema import Item, optional
from notices.ge06.values.codes import Code, Symbol
from notices.ge06.values.text import Text

from .controls import Choices, choices_of

BLOCK_ITEM = Item(
    BLOCK,
    _("Band and block"),
    _("It sets frequency and bandwidth. For another block, type its edges as the frequency."),
    Text(),
    (optional(),),
    topics.EMISSION,
)
#: The codes that most notices take, in the order in which a list opens with them.
_LIKELY = {
    "t_stn_cls": ["FB", "ML", "FX", "AL", "AM"],
    "t_system_type": ["ND", "FK", "NV", "NA", "NB", "XA"],
    "t_polar": ["V", "H", "M"],
    "t_pwr_xyz": ["Y"],
}
#: The classes of emission that most stations in these bands have.
_USUAL_EMISSIONS = ("G7W--", "F3E--", "F1D--", "F1W--", "D7W--", "F8E--", "P0N--")


def _likely_first(key: str, codes: Iterable[str]) -> list[str]:
    likely = _LIKELY.get(key, [])
    return sorted(codes, key=lambda code: likely.index(code) if code in likely else len(likely))


@lru_cache(maxsize=64)
def blocks(is_uplink: bool, _language: str) -> Choices:
    choices = []
    for band in BANDS.values():
        for block in band.blocks(is_uplink=is_uplink):
            label = _(
                "%(band)s: %(block)s MHz (%(technology)s)",
                band=Message(band.name),
                block=str(block),
                technology=", ".join(band.technologies).replace("NR", "5G"),
            )
            choices.append((f"{band.name}|{block}", str(label)))
    return tuple(choices)


@lru_cache(maxsize=64)
def usual_emissions(item: Item, _language: str) -> Choices:
    return tuple((code[:3], str(item.kind.echo(code))) for code in _USUAL_EMISSIONS)


def lists_for(item: Item, checked: CheckedNotice, administration: str) -> tuple[Choices, ...]:
    """No list for what is typed."""
    kind, values = item.kind, checked.values
    if not isinstance(kind, Code):
        return ()
    if item.key == "t_system_type":
        band = reference.band_of(float(values.get("t_freq_assgn", 0)))
        held = {system_types.PROTECTION[code] for code in values.get(item.key, "").split()}
        assumed = reference.VHF if system_types.T_DAB in held else reference.UHF
        return tuple(
            _system_types(item, protection, values.get("t_stn_cls", ""), band, get_language())
            for protection in system_types.protections_needed(band or assumed)
        )
    if item.key == "t_nat_srv" and (fitting := natures.of_class(values.get("t_stn_cls", ""))):
        return (_part_of_list(item, tuple(fitting), get_language()),)
    if item.key == "t_prov" and checked.category is Category.SECONDARY:
        return (choices_of(kind, [RR_PROVISION[values["t_notice_type"]]]),)
    return (_whole_list(item, administration, get_language()),)


@lru_cache(maxsize=1024)
def _system_types(
    item: Item,
    protection: str,
    station_class: str,
    band: tuple[float, float] | None,
    _language: str,
) -> Choices:
    codes = _likely_first(item.key, system_types.offered(protection, station_class, band))
    if protection == system_types.T_DAB:
        prompt = _("Choose, for protection from digital radio (T-DAB)")
    else:
        prompt = _("Choose, for protection from digital TV (DVB-T)")
    return (("", str(prompt)), *choices_of(cast(Code, item.kind), codes))


@lru_cache(maxsize=256)
def _part_of_list(item: Item, codes: tuple[str, ...], _language: str) -> Choices:
    return choices_of(cast(Code, item.kind), codes)


@lru_cache(maxsize=1024)
def _whole_list(item: Item, administration: str, _language: str) -> Choices:
    kind = cast(Code, item.kind)
    codes = _likely_first(item.key, kind.meanings)
    if isinstance(kind, Symbol):
        own = () if item.repeat else reference.own_areas(administration)
        codes.sort(key=lambda code: (code not in own, str(kind.meanings[code])))
    return choices_of(kind, codes)
