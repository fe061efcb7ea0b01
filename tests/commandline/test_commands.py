import json
import os
import subprocess
import sys

import pytest

from notices.commandline.runner import run
from tests.ge06.support import ROOT, example

ON = ["--on", "2026-12-01"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "good.txt").write_bytes(example("G11"))
    (tmp_path / "bad.txt").write_bytes(example("G11", "=826.5", "=300"))
    (tmp_path / "comma.txt").write_bytes(example("G11", "=826.5", "=826,5"))
    return tmp_path


def test_a_valid_file_exits_0_with_only_a_summary(capsys):
    assert run("validate", ["good.txt", *ON]) == 0
    assert capsys.readouterr() == ("", "good.txt: notices 1, errors 0, warnings 0\n")


def test_an_error_in_any_file_exits_1_and_names_file_line_and_code(capsys):
    assert run("validate", ["bad.txt", "good.txt", *ON]) == 1
    assert capsys.readouterr().out.startswith("bad.txt:13: error invalid: Assigned frequency")


def test_warnings_alone_exit_0(folder, capsys):
    (folder / "warned.txt").write_bytes(example("G11", "t_lat", " t_lat"))
    assert run("validate", ["warned.txt", *ON]) == 0
    assert "warning indented" in capsys.readouterr().out


def test_json_lists_each_file_with_its_findings(capsys):
    assert run("validate", ["good.txt", "bad.txt", "--format", "json", *ON]) == 1
    finding = {
        "severity": "error",
        "code": "invalid",
        "notice": 1,
        "key": "t_freq_assgn",
        "line": 13,
        "message": "Assigned frequency: “300” is refused. "
        "It must be from 174 to 230 or from 470 to 862 MHz.",
    }
    assert json.loads(capsys.readouterr().out) == {
        "files": [
            {"file": "good.txt", "notices": 1, "findings": []},
            {"file": "bad.txt", "notices": 1, "findings": [finding]},
        ]
    }


@pytest.mark.parametrize(
    ("options", "code"),
    [(["--on", "2026-10-31"], "too-early"), (["--category", "secondary", *ON], "forbidden")],
)
def test_the_day_and_the_category_bear_on_the_check(options, code, capsys):
    assert run("validate", ["good.txt", *options]) == 1
    assert f"error {code}:" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("command", "arguments", "said"),
    [
        ("validate", ["missing.txt"], "Cannot read missing.txt: "),
        ("validate", ["."], "Cannot read .: "),
        ("convert", ["good.txt", "-o", "nowhere/out.txt"], "Cannot write nowhere/out.txt: "),
    ],
)
def test_a_file_that_cannot_be_opened_exits_2(command, arguments, said, capsys):
    assert run(command, [*arguments, *ON]) == 2
    assert said in capsys.readouterr().err


@pytest.mark.parametrize(
    ("options", "said"),
    [(["--on", "2026-02-30"], "no such day"), (["--adm", "CHE"], "Did you mean SUI?")],
)
def test_a_wrong_option_exits_2_with_its_cause(options, said, capsys):
    with pytest.raises(SystemExit, match="2"):
        run("convert", ["good.txt", "-o", "out.txt", *options])
    error = capsys.readouterr().err
    assert f"argument {options[0]}" in error
    assert said in error


def test_convert_writes_the_repaired_file_and_reports_the_repair(folder, capsys):
    assert run("convert", ["comma.txt", "--output", "out.txt", "--adm", "sui", *ON]) == 0
    assert (folder / "out.txt").read_bytes() == example("G11")
    assert "comma.txt:13: warning form:" in capsys.readouterr().out


def test_convert_can_write_the_guidelines_spelling(folder):
    assert run("convert", ["good.txt", "-o", "out.txt", "--spelling", "guidelines", *ON]) == 0
    assert b"t_bdwidth_cde=" in (folder / "out.txt").read_bytes()


def test_convert_leaves_the_output_alone_while_errors_remain(folder, capsys):
    assert run("convert", ["bad.txt", "-o", "good.txt", *ON]) == 1
    assert (folder / "good.txt").read_bytes() == example("G11")
    assert "good.txt was not written" in capsys.readouterr().err


def test_the_command_runs_without_django_on_a_console_that_knows_only_ascii(folder):
    before = set(folder.iterdir())
    done = subprocess.run(
        [sys.executable, "-X", "importtime", ROOT / "manage.py", "validate", "bad.txt", *ON],
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 1
    assert done.stdout.startswith("bad.txt:13: error invalid")
    assert "django" not in done.stderr
    assert set(folder.iterdir()) == before
