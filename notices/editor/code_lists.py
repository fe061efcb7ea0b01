"""Which codes a list offers in a given notice."""

from functools import lru_cache

from django.utils.translation import get_language

from notices.ge06 import Category, CheckedNotice, natures, reference, system_types
from notices.ge06.rulebook.procedure import RR_PROVISION
from notices.ge06.schema import Item
from notices.ge06.values.codes import Code, Symbol

from .controls import Choices, choices_of


def lists_for(item: Item, checked: CheckedNotice, administration: str) -> tuple[Choices, ...]:
    """No list for what is typed, and that includes several administrations in a row."""
    kind, values = item.kind, checked.values
    if not isinstance(kind, Code) or (isinstance(kind, Symbol) and item.repeat):
        return ()
    if item.key == "t_system_type":
        band = reference.band_of(float(values.get("t_freq_assgn", 0)))
        return tuple(
            choices_of(kind, system_types.offered(protection, values.get("t_stn_cls", ""), band))
            for protection in system_types.protections_needed(band or reference.VHF)
        )
    if item.key == "t_nat_srv" and (fitting := natures.of_class(values.get("t_stn_cls", ""))):
        return (choices_of(kind, fitting),)
    if item.key == "t_prov" and checked.category is Category.SECONDARY:
        return (choices_of(kind, [RR_PROVISION[values["t_notice_type"]]]),)
    return (_whole_list(kind, administration, get_language()),)


@lru_cache(maxsize=1024)
def _whole_list(kind: Code, administration: str, _language: str) -> Choices:
    codes = list(kind.meanings)
    if isinstance(kind, Symbol):
        own = reference.own_areas(administration)
        codes.sort(key=lambda code: (code not in own, str(kind.meanings[code])))
    return choices_of(kind, codes)
