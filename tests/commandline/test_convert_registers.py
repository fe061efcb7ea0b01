"""`ge06 convert --mapping`, held against the service."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from notices.commandline.runner import run
from notices.content.answers import Answers
from notices.ge06 import read_file
from notices.sheets.registers.mapping import FORMAT
from tests.french_register import MAPPING, TILE, sloping_tile
from tests.helpers import example_bytes, export, imported, notices_part
from tests.registers import french_workbook, masts
from tests.views.test_editions import next_edition, taken_in

ANSWERED = replace(
    MAPPING,
    answers=Answers(
        values=(
            ("G12", "ANTENNA.t_pwr_dbw", "1 kW"),
            ("G12", "ANTENNA.t_gain_max", "15"),
            ("G12", "ANTENNA.t_polar", "M"),
            ("G12", "ANTENNA.RX_STATION.t_radius", "12"),
            ("G13", "ANTENNA.t_pwr_dbw", "23 dBm"),
            ("G13", "t_polar", "M"),
            ("G13", "ANTENNA.TX_STATION.t_radius", "12"),
        ),
        offers=("density", "address-code", "shorten", "terrain"),
    ),
)
OUTPUT = Path("out.txt")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("terrain").mkdir()
    Path("terrain", TILE).write_bytes(sloping_tile())
    Path("register.xlsx").write_bytes(french_workbook(masts(3)))


def convert(mapping, terrain="terrain", source="register.xlsx"):
    content = mapping if isinstance(mapping, bytes) else json.dumps(mapping).encode()
    Path("mapping.json").write_bytes(content)
    options = ["--mapping", "mapping.json", *(["--terrain", terrain] if terrain else [])]
    return run("convert", [source, "-o", str(OUTPUT), "--adm", "SUI", *options])


def test_it_writes_the_notices_that_the_service_exports(owner, web, monkeypatch):
    assert convert(taken_in(owner, web, monkeypatch, masts(3)).mapping) == 0

    exported = bytes(export(owner, *owner.drafts).content)
    assert exported.count(b"<NOTICE>") == 6
    assert notices_part(OUTPUT.read_bytes()) == notices_part(exported)


def by_azimuth(content):
    notices = read_file(content)[0]
    for notice in notices:
        notice.children.sort(key=lambda antenna: antenna.get("t_azm_max_e"))
    return notices


def test_the_next_edition_gives_the_same_notices_but_for_the_place_of_a_new_sector(
    owner, web, monkeypatch
):
    mapping = taken_in(owner, web, monkeypatch, masts(4)).mapping
    edition = french_workbook(next_edition(masts(4)))
    imported(owner, "june.xlsx", edition)
    Path("register.xlsx").write_bytes(edition)

    assert convert(mapping) == 0

    exported = by_azimuth(bytes(export(owner, *owner.drafts).content))
    assert len(exported) == 10
    assert by_azimuth(OUTPUT.read_bytes()) == exported


def test_a_mapping_without_answers_invents_nothing(capsys):
    assert convert(MAPPING.to_json()) == 1
    assert "error required" in capsys.readouterr().out
    assert not OUTPUT.exists()


@pytest.mark.parametrize("terrain", ["", "empty"])
def test_missing_terrain_names_the_tile_and_the_option_for_each_station(capsys, terrain):
    Path("empty").mkdir()
    assert convert(ANSWERED.to_json(), terrain) == 1
    said = [line for line in capsys.readouterr().out.splitlines() if "error terrain" in line]
    assert len(said) == 3
    assert all("N43E003" in line and "--terrain" in line for line in said)
    assert not OUTPUT.exists()


def test_terrain_must_be_a_folder(capsys):
    assert convert(ANSWERED.to_json(), "register.xlsx") == 2
    assert "register.xlsx is not a folder" in capsys.readouterr().err


def test_a_group_that_the_mapping_does_not_know_stops_the_file(capsys):
    assert convert(replace(ANSWERED, choices=ANSWERED.choices[:1]).to_json()) == 1
    said = capsys.readouterr().out
    assert "error new-group: Rows that look like broadcasting: 1." in said
    assert said.count(" error ") == 1
    assert not OUTPUT.exists()


def test_the_mapping_of_another_register_names_what_the_file_lacks(capsys):
    Path("other.csv").write_text("Site,Lat,Lon\nA,46,7\n")
    assert convert(ANSWERED.to_json(), source="other.csv") == 1
    assert "column “Azimut” is not in the file" in capsys.readouterr().out


def test_a_mapping_is_refused_for_a_notice_file(capsys):
    Path("in.txt").write_bytes(example_bytes("G12"))
    assert convert(ANSWERED.to_json(), source="in.txt") == 2
    assert "--mapping is for a spreadsheet" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not JSON, from line 1"),
        (b'{\n"format": 2,\n"matches": [', "not JSON, from line 3"),
        (b"PK\x03\x04\xff\xfe", "not JSON"),
        (b"[" * 100_000, "not JSON"),
        (b"[]", "not a mapping"),
        (b'{"name": "a package"}', "not a mapping"),
        (b'{"format": 2}', "damaged at “matches”"),
        (b'{"format": %d, "other": 1}' % (FORMAT + 1), "made by a newer release"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_file_that_is_no_mapping_is_named_with_the_cause(capsys, content, cause):
    assert convert(content) == 2
    said = capsys.readouterr().err
    assert "mapping.json" in said
    assert cause in said


def spoiled(value, wrong):
    """Each copy of a JSON value in which one part, however deep, is `wrong` instead."""
    if type(value) is not type(wrong) and value is not None:
        yield wrong
    if isinstance(value, dict):
        for key, part in value.items():
            yield from (value | {key: other} for other in spoiled(part, wrong))
    elif isinstance(value, list):
        for at, part in enumerate(value):
            yield from ([*value[:at], other, *value[at + 1 :]] for other in spoiled(part, wrong))


@pytest.mark.parametrize("wrong", [7.5, "text", [[]], {"a": 1}])
def test_a_wrong_type_anywhere_in_a_mapping_is_refused(capsys, wrong):
    whole = ANSWERED.to_json() | {"fixed": [["t_op_agcy", "001"]], "filters": [["a", "not", "b"]]}
    whole["answers"] |= {"own_values": [["a", "b", "c"]], "corrections": [["a", "b", "c"]]}
    mappings = list(spoiled(whole, wrong))
    assert len(mappings) > 20
    assert {convert(mapping) for mapping in mappings} == {2}
    assert capsys.readouterr().err.count("mapping.json") == len(mappings)


@pytest.mark.parametrize(
    ("old", "new", "place"),
    [
        ('"notice_type": "G12"', '"notice_type": "G99"', "choices/1/2/notice_type"),
        ('"encoding": ""', '"encoding": "morse"', "encoding"),
        ('["G12", "ANTENNA.t_polar", "M"]', '["G12", "M"]', "answers/values/3"),
    ],
)
def test_damage_inside_a_mapping_is_named_by_its_place(capsys, old, new, place):
    assert convert(json.dumps(ANSWERED.to_json()).replace(old, new).encode()) == 2
    assert f"damaged at “{place}”" in capsys.readouterr().err


@pytest.mark.parametrize("path", ["", "t_nothing", "NOWHERE.t_polar", "ANTENNA", "ANTENNA-x..y"])
def test_a_profile_value_for_no_item_is_refused(capsys, path):
    mapping = ANSWERED.to_json()
    mapping["choices"][0][1]["values"][path] = "1"
    assert convert(mapping) == 2
    assert "damaged at “choices/1/2/values/" in capsys.readouterr().err


def test_a_mapping_of_the_first_format_is_still_read(capsys):
    Path("old.csv").write_text("kind,t_site_name\nG11,A\n")
    old = {"format": 1, "matches": [["kind", "t_notice_type", "", []]], "fixed": [], "filter": None}
    assert convert(old, source="old.csv") == 1
    assert "error required" in capsys.readouterr().out
