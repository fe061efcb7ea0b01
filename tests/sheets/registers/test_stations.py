import pytest

from notices.content.profiles import BUILT_IN
from notices.sheets.formats.workbook import read_workbook
from notices.sheets.reader import read_notices
from notices.sheets.registers.groups import OUTSIDE, groups_of
from notices.sheets.registers.layout import Layout
from notices.sheets.registers.linked_sheets import table_of
from notices.sheets.registers.mapping import Choice, Mapping, Match

HEADER = "key,t_lat,t_long,t_freq_assgn,t_bdwdth_cde,t_azm_max_e,second,what\n"
MATCHES = (Match("key", ""), Match("what", ""), Match("second", "antenna2:t_azm_max_e"))


def workbook(*rows):
    lines = [f"{key},46.5,7.5,{rest}" for key, rest in (row.split(",", 1) for row in rows)]
    return read_workbook((HEADER + "\n".join(lines)).encode(), "a.csv")


def groups(book):
    return groups_of(Layout(table_of(book, ""), Mapping(matches=MATCHES)))


def read(book, band="", leaves_out=()):
    choices = tuple(
        Choice(group.key, BUILT_IN.get(group.proposal), band)
        for group in groups(book)
        if group.key not in {OUTSIDE, *leaves_out}
    )
    mapping = Mapping("a.csv", MATCHES, choices=choices, reference_from=("key",))
    assert Mapping.from_json(mapping.to_json()).to_json() == mapping.to_json()
    return read_notices(book, mapping, administration="SUI")


def described(reading):
    return [
        (
            row.notice.get("t_adm_ref_id"),
            row.notice.get("t_freq_assgn"),
            [antenna.get("t_azm_max_e") for antenna in row.notice.named("ANTENNA")],
        )
        for row in reading.notices
    ]


@pytest.mark.parametrize(
    ("row", "key", "profile"),
    [
        ("A,816,10 MHz", "imt:Band 20", "lte"),
        ("A,857,10 MHz", "imt:Band 20", "lte"),
        ("A,796,10 MHz", "imt:Band 20|Band 28", "lte"),
        ("A,816,8 MHz,,,DVB-T", "broadcasting", ""),
        ("A,630,320 MHz", "broadcasting", ""),
        ("A,200,12.5 kHz", "vhf", "pmr"),
        ("A,816,25 kHz", "narrow", "pmr"),
        ("A,500,5 MHz", "uhf", ""),
        ("A,940,5 MHz", OUTSIDE, ""),
        ("A,816000,5 MHz", "unreadable", ""),
        ("A,,5 MHz", "unreadable", ""),
    ],
)
def test_a_row_is_grouped_by_what_it_seems_to_be(row, key, profile):
    assert [(group.key, group.proposal) for group in groups(workbook(row))] == [(key, profile)]


def test_downlink_rows_are_sectors_and_uplink_rows_are_one_g13():
    rows = [f"A,{mhz},10 MHz,{azimuth}" for azimuth in (20, 140, 140) for mhz in (796, 837)]
    assert described(read(workbook(*rows))) == [
        ("A-796", "796", ["20.0", "140.0"]),
        ("A-796-RX", "837", [""]),
    ]


def test_without_an_uplink_row_the_chosen_band_gives_the_g13():
    assert described(read(workbook("A,796,10 MHz,20,200"), band="Band 28")) == [
        ("A-796", "796", ["20.0", "200.0"]),
        ("A-796-RX", "741", [""]),
    ]


def test_uplink_rows_alone_give_only_a_g13():
    assert described(read(workbook("A,857,10 MHz,20"))) == [("A-816-RX", "857", [""])]


def test_a_band_without_an_uplink_gives_no_g13():
    assert described(read(workbook("A,743,10 MHz,20"))) == [("A-743", "743", ["20.0"])]


def test_a_notice_holds_what_the_register_gave_and_its_profile_stays_beside_it():
    g12, g13 = read(workbook("A,816,10 MHz,20")).notices
    assert (g12.notice.get("t_system_type"), g12.supplied["t_system_type"]) == ("", "ND")
    assert (g13.notice.get("t_stn_cls"), g13.supplied["t_stn_cls"]) == ("", "ML")
    assert g13.twin_of == "A-816"


def test_rows_of_a_kind_that_the_mapping_never_saw_are_an_error():
    reading = read(workbook("A,816,10 MHz", "B,200,12.5 kHz"), leaves_out=["vhf"])
    assert [(f.severity, f.code) for f in reading.findings] == [("error", "new-group")]
