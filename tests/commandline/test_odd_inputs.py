"""Files as people bring them. The command and the import page must read each in the same way."""

import re
import shutil
from typing import NamedTuple

import pytest

from notices.commandline.runner import run
from notices.ge06 import read_file
from notices.models import Role
from notices.models.imports import Stage
from notices.operations.drafts import checker
from notices.operations.imports import mappings
from tests.ge06.support import DATA, rows
from tests.helpers import previewed

INPUTS = DATA / "conformance/inputs"
CASES = {c["file"]: c for c in rows("conformance/inputs/expected.csv") if c["verdict"] != "manual"}
FILES = [name for name in CASES if (INPUTS / name).is_file()]


class Result(NamedTuple):
    #: None if the input was refused.
    output: str | None
    said: list[str]


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs on a copy with a plain name, so that no word is found in an echo of the real one."""

    def command(name):
        source, options = INPUTS / name, CASES[name]["options"].split()
        folder = tmp_path / str(len(list(tmp_path.iterdir())))
        folder.mkdir()
        monkeypatch.chdir(folder)
        if source.is_dir():
            status = run("heights", ["--terrain", shutil.copytree(source, "in"), *options])
            output, said = capsys.readouterr()
        else:
            copy = shutil.copy(source, f"in{source.suffix}")
            status = run("convert", [copy, "--output", "out.txt", "--on", "2026-11-30", *options])
            said = "".join(capsys.readouterr())
            output = "" if status else (folder / "out.txt").read_text("latin-1")
        return Result(None if status else output, said.splitlines())

    return command


def is_named(case, said):
    words = [rf"(?<!\w){re.escape(word)}(?!\w)" for word in case["words"].split("|") if word]
    return any(re.search(word, line, re.IGNORECASE) for word in words for line in said)


@pytest.mark.parametrize("name", CASES)
def test_the_command_reads_it_rightly_or_names_the_doubt(command, name):
    case, got = CASES[name], command(name)
    twin = command(case["twin"]) if case["twin"] else got
    named = is_named(case, set(got.said) - set(twin.said))
    if case["verdict"] in {"named", "refused"} or (case["verdict"] == "either" and named):
        assert named
        assert got.output is None or case["verdict"] != "refused"
    elif case["lines"]:
        assert set(case["lines"].split("|")) <= set(got.output.splitlines())
    else:
        assert got.output == twin.output is not None


@pytest.mark.parametrize("name", FILES)
def test_the_import_page_reads_it_as_the_command_does(command, enrol, name):
    case, source, by_command = CASES[name], INPUTS / name, command(name)
    member = enrol("Drafter", Role.DRAFTER, case["options"].split()[1])
    upload = f"in{source.suffix}", source.read_bytes()
    batch = previewed(member, *upload)
    if batch.stage == Stage.UNMAPPED:
        batch = previewed(member, *upload, mapping=mappings.to_decide(batch)[1].to_json())
    staged = list(batch.rows.order_by("pk"))
    said = [str(remark.message) for thing in (batch, *staged) for remark in thing.remarks]

    assert is_named(case, said) == is_named(case, by_command.said)
    if by_command.output is None:
        assert batch.may_lose_something or any(row.error_count for row in staged)
    else:
        written = read_file(by_command.output.encode("latin-1"))[0]
        check = checker(member)
        expected = [check(notice).root.clean() for notice in written]
        assert [check(row.notice).root.clean() for row in staged] == expected


def test_a_failed_formula_in_a_text_is_an_error_of_its_draft(owner):
    content = (INPUTS / "clean.csv").read_bytes()
    assert previewed(owner, "a.csv", content).rows.get().error_count == 0
    failed = content.replace(b"MONT FICTIF", b"#N/A")
    assert previewed(owner, "a.csv", failed).rows.get().error_count == 1
