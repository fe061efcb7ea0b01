from dataclasses import replace

import pytest

from notices.content.profiles import BUILT_IN
from notices.sheets.formats.workbook import read_workbook
from notices.sheets.reader import read_notices
from notices.sheets.registers.groups import OUTSIDE, groups_of
from notices.sheets.registers.layout import Layout
from notices.sheets.registers.linked_sheets import table_of
from notices.sheets.registers.mapping import Choice
from notices.sheets.registers.proposals import propose
from tests import registers
from tests.sheets.files import xlsx


def proposed(*lines):
    return propose(read_workbook("\n".join(lines).encode(), "a.csv"))


@pytest.mark.parametrize(
    ("content", "name", "count", "first", "site", "antennas"),
    [
        (
            registers.french_workbook(registers.masts(3)),
            *("a.xlsx", 6, "100000-806", "1 AV DE LA FONTAINE", 3),
        ),
        (registers.one_row_per_site(), "a.csv", 10, "S000-816", "Hill 0", 2),
        (registers.fixed_links(), "a.csv", 8, "L-0-823", "NORTH 0", 1),
        (registers.cyrillic_private_radio(), "a.csv", 4, "P0-200.0125", "Водозабор", 1),
    ],
    ids=["workbook", "sites", "links", "cyrillic"],
)
def test_a_register_needs_no_correction(content, name, count, first, site, antennas):
    book = read_workbook(content, name)
    mapping = propose(book)
    groups = groups_of(Layout(table_of(book, mapping.sheet), mapping))
    choices = tuple(Choice(g.key, BUILT_IN.get(g.proposal)) for g in groups if g.key != OUTSIDE)
    reading = read_notices(book, replace(mapping, choices=choices), administration="F")
    notice = reading.notices[0].notice
    assert not any(finding.is_error for finding in reading.findings)
    assert len(reading.notices) == count
    assert (notice.get("t_adm_ref_id"), notice.get("t_site_name")) == (first, site)
    assert len(notice.named("ANTENNA")) == antennas


@pytest.mark.parametrize(
    ("near", "far"),
    [
        ("{} A", "{} B"),
        ("{}1", "{}2"),
        ("From {}", "To {}"),
        ("TX_{}", "RX_{}"),
        ("{} (A)", "{} (B)"),
        ("Site A {}", "Site B {}"),
    ],
)
def test_both_ends_of_a_link_are_told_apart(near, far):
    names = ["Lat", "Lon", "Frequency", "Antenna height"]
    mapping = proposed(";".join(end.format(name) for end in (far, near) for name in names), "1;2")
    assert [match.target for match in mapping.matches] == [
        *("rx.t_lat", "rx.t_long", "reverse:t_freq_assgn", "reverse:t_hgt_agl"),
        *("t_lat", "t_long", "t_freq_assgn", "t_hgt_agl"),
    ]


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        ("AZ1;AZ2", ["t_azm_max_e", "antenna2:t_azm_max_e"]),
        ("Sector 1 azimuth;Sector 3 EIRP (dBm)", ["t_azm_max_e", "antenna3:t_pwr_dbw"]),
        ("Азимут 1;Азимут 2", ["t_azm_max_e", "antenna2:t_azm_max_e"]),
        ("Широта А;Широта Б", ["t_lat", "rx.t_lat"]),
        ("TX frequency;RX frequency", ["t_freq_assgn"]),
        ("Frequency from;Frequency to", ["lower_edge", "upper_edge"]),
        ("Date d'accord;Date of last modification", []),
    ],
)
def test_a_numbered_column_is_proposed_only_where_a_notice_has_a_place(headers, expected):
    assert [match.target for match in proposed(headers, "1;2").matches] == expected


@pytest.mark.parametrize(
    ("lines", "header"),
    [
        (["Town;Street;Lieu dit", "X;1 High St;", "X;2 Low St;", "X;2 Low St;Mill"], "Street"),
        (["Address;Station name", "1 High St;Mill", "2 Low St;Mill"], "Station name"),
        (["Address;Station name", "1 High St;", "2 Low St;Mill"], "Address"),
    ],
)
def test_the_site_name_is_the_most_telling_column_that_is_mostly_filled(lines, header):
    assert [match.header for match in proposed(*lines).matches] == [header]


@pytest.mark.parametrize(
    ("headers", "cells", "key"),
    [
        ("Mast no;Station no", ["7;8", "9;10"], ("Station no",)),
        ("Antenna ID;Tower ID", ["7;8", "9;10"], ("Tower ID",)),
        ("Antennennummer;Standortnummer", ["7;8", "9;10"], ("Standortnummer",)),
        ("Station antenna ID;Owner", ["7;8", "9;10"], ()),
        ("No;Postal code", ["1;34000", "2;34000"], ()),
        ("Reference;Site ID", ["7;8", "9;10"], ()),
    ],
)
def test_a_reference_is_built_from_the_key_of_the_station(headers, cells, key):
    rows = [f"{row};4{number}" for number, row in enumerate(cells)]
    assert proposed(f"{headers};Lat", *rows).reference_from == key


def test_a_number_that_another_sheet_describes_is_preferred_to_that_of_the_mast():
    rows = [["Mast number", "Atlas number", "Lat"], [5, 71, 44], [5, 72, 44]]
    content = xlsx({"Rows": rows, "Dates": [["Atlas number", "Agreed"], [71, "x"], [72, "y"]]})
    assert propose(read_workbook(content, "a.xlsx"), "Rows").reference_from == ("Atlas number",)


def test_usual_words_are_given_their_codes():
    (match,) = proposed("Polarisation;Owner", "Horizontal;", "vertikal;", "slant;").matches
    assert match.replacements == (("Horizontal", "H"), ("vertikal", "V"))
