from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from notices.ge06.readings import read_item
from notices.ge06.rulebook import KNOWN_ITEMS, NOTICES
from tests.ge06.support import rows
from tests.strategies import SEEDED, value_of

ONE_ITEM_PER_KIND = list({item.kind: item for item in KNOWN_ITEMS.values()}.values())
NUMBER_LIKE = st.lists(
    st.sampled_from([*"0123456789+-.,: '\"°eNSEWKMh/", "00", "999", "e99", "kHz", "dBm", "ft"]),
    max_size=9,
).map("".join)


@pytest.mark.parametrize(
    "row", rows("conformance/values.csv"), ids=lambda row: f"{row['item']}={row['typed']}"
)
def test_a_typed_value_is_written_in_one_form_or_refused(row):
    value, flaws = read_item(KNOWN_ITEMS[row["item"]], row["typed"], typed=True)
    if row["written"] == "REFUSED":
        assert (value, [flaw.code for flaw in flaws]) == ("", ["invalid"])
    else:
        assert (value, flaws) == (row["written"], [])


@pytest.mark.parametrize(
    ("key", "typed", "said"),
    [
        ("t_freq_assgn", "806000", "Did you mean 806 MHz?"),
        ("t_bdwdth_cde", "200", "Did you mean 200 kHz?"),
        ("t_pwr_dbw", "250", "Did you mean 250 W?"),
        ("t_ctry", "CHE", "Did you mean SUI?"),
        ("t_ctry", "USA", "outside the GE06 planning area"),
        ("t_site_name", "ŁÓDŹ", "Did you mean LÓDZ?"),
        ("t_site_name", "GRUYÃ¨RES", "Did you mean GRUYèRES?"),
        ("t_system_type", "FK7", "Did you mean FK?"),
        ("t_azm_max_e", "361", "from 0.0 to 359.9°. Did you mean 1.0?"),
        ("t_d_inuse", "03/04/2026", "Type 2026-04-03 or 2026-03-04."),
        ("t_site_alt", "1,372", "It could mean 1.372 or 1372."),
        ("t_lat", "46 35 00 E", "swapped"),
        ("t_pwr_ant", "20 W EIRP", "includes the antenna's gain"),
        ("t_pwr_ant", "13 e.r.p.", "includes the antenna's gain"),
        ("t_pwr_dbw", "30 dBi", "Its unit is not one of"),
        ("t_pwr_dbw", "30 ERP EIRP", "Its unit is not one of"),
        ("t_gain_max", "15 EIRP", "Its unit is not one of"),
        ("t_op_hh_to", "18", "hours or minutes"),
        ("t_op_hh_to", "0000", "Did you mean 24:00?"),
    ],
)
def test_a_refusal_names_the_cause_and_the_likely_value(key, typed, said):
    [flaw] = read_item(KNOWN_ITEMS[key], typed, typed=True)[1]
    assert said in str(flaw.message)


@pytest.mark.parametrize(
    ("key", "value", "echo"),
    [
        ("t_lat", "+463500", "46°35′00″ N"),
        ("t_bdwdth_cde", "10M0", "10M0 = 10 MHz"),
        ("t_pwr_dbw", "+20.0", "+20.0 dBW = 100 W e.r.p."),
        ("t_pwr_ant", "+20.0", "+20.0 dBW = 100 W"),
        ("t_gain_max", "15.9", "15.9 dBd"),
        ("t_azm_max_e", "65.0", "65.0°"),
        ("t_hgt_agl", "+30", "+30 m"),
    ],
)
def test_a_value_is_echoed_as_a_person_would_say_it(key, value, echo):
    assert str(KNOWN_ITEMS[key].kind.echo(value)) == echo


@settings(SEEDED, max_examples=500)
@given(NUMBER_LIKE | st.text(max_size=12))
def test_any_text_is_refused_or_becomes_a_value_that_a_file_may_hold(typed):
    for item in ONE_ITEM_PER_KIND:
        value, flaws = read_item(item, typed, typed=True)
        if value:
            assert read_item(item, value, typed=False) == (value, []), item.key
            item.kind.echo(value.split("\n")[0])
        assert all(str(flaw.message) for flaw in flaws)


ITEM_OF_EACH_KIND = {i.kind: i for n in NOTICES.values() for s in n.walk() for i in s.items}


@pytest.mark.parametrize("item", ITEM_OF_EACH_KIND.values(), ids=lambda item: item.key)
def test_the_quick_test_passes_only_what_parses_to_itself(item):
    random, is_canonical, passed = Random(1), item.kind.canonical_test(), 0
    for _ in range(1500):
        text = list(value_of(item, random).partition("\n")[0])
        for _ in range(random.randint(0, 2)):
            place = random.randrange(len(text) + 1)
            text[place : place + random.randint(0, 1)] = random.choice(["", *"0123569+-. KÃ©"])
        if is_canonical(text := "".join(text)):
            assert item.kind.parse(text) == text
            passed += 1
    assert passed > 100
