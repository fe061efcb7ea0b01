"""Input past each limit is refused with its cause, by a process whose memory is capped."""

import io
import subprocess
import sys
import zipfile
from datetime import date
from html import unescape

import pytest
from rasterio import Affine

from notices.ge06 import Section, limits, validate
from notices.ge06.messages import Message
from notices.models.imports import Stage
from notices.operations.drafts import create_draft
from tests.helpers import ROOT, change, fresh, previewed, upload
from tests.radio.terrain_files import tiff
from tests.sheets.files import ods, ods_cell, ods_row, xlsx

from .service import MEMORY_CAP, PATIENCE, cap_memory, environment

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
resource = pytest.importorskip("resource")
HEAD = b"<HEAD>\nt_adm=SUI\n</HEAD>\n"


def notice(lines):
    return b"<NOTICE>\nt_notice_type=G11\nt_prov=RR11.2\nt_action=ADD\n" + lines + b"</NOTICE>\n"


def unknown_keys(count):
    return b"".join(b"t_%d=1\n" % number for number in range(count))


def table(headers, row, count):
    rows = "".join(f"G11,{row.format(number)}\n" for number in range(count))
    return f"t_notice_type,t_adm_ref_id,{','.join(headers)}\n{rows}".encode()


def corners(stations, points):
    return [f"rx{s}.point{p}.t_lat" for s in stations for p in points]


def bomb(name, beside=None):
    packed = io.BytesIO(beside or b"")
    with zipfile.ZipFile(packed, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(name, b" " * (limits.FILE_BYTES + 1))
    return packed.getvalue()


#: By name: how to make it, and what its refusal says.
NOTICE_FILES = {
    "size": (lambda: b"\n" * limits.FILE_BYTES, "limit of 100 MB"),
    "line": (lambda: notice(b"t_remarks=" + b"A" * 10**7 + b"\n"), "characters in one line"),
    "nesting": (lambda: notice(b"<A>\n" * 10**6), "levels of sections"),
    "sections": (lambda: notice(b"<ANTENNA>\n</ANTENNA>\n" * 10**5), "sections in one notice"),
    "values": (lambda: notice(b"t_remarks=A\n" * 10**6), "values of one key"),
    "lines": (lambda: notice(b"\n" * 10**7), "lines in one notice"),
    "keys": (lambda: notice(unknown_keys(19_000)), "keys in one section"),
}
SPREADSHEETS = {
    "rows": (lambda: table(["t_site_name"], "{},A", 10**6), "limit of 100,000 rows"),
    "notices": (lambda: table(["t_site_name"], "{},A", 10**5), "limit of 50,000 notices"),
    "rows of one notice": (lambda: table(["t_site_name"], "SAME,{}", 50_000), "limit of 100 rows"),
    "number in a header": (lambda: table(corners([999], [999]), "{},46", 9), "is not known"),
    "sections of a notice": (
        lambda: table(corners(range(1, 101), [100]), "SAME" + ",46" * 100, 100),
        "limit of 2,000 sections",
    ),
    "sections of a file": (
        lambda: table(corners([100], [100]), "{},46", 50_000),
        "limit of 600,000 sections",
    ),
    "columns": (lambda: table(["a"] * 20_000, "{}", 1), "20,000,000 cells"),
    "row length": (lambda: table(["t_remarks"], '1,"' + f"{'A' * 999}\n" * 10**4, 1), "has no end"),
    "unpacked": (lambda: bomb("xl/sharedStrings2.xml", xlsx({"A": [["a"]]})), "limit of 100 MB"),
    "repeated cells": (
        lambda: ods(
            [
                ods_row(
                    [ods_cell("A", 'table:number-columns-repeated="16000"')],
                    'table:number-rows-repeated="1000000"',
                )
            ]
        ),
        "limit of 100,000",
    ),
}
TERRAIN_FILES = {
    "N46E007.hgt.zip": (lambda: bomb("N46E007.hgt"), "Unpacked, it is over 100 MB"),
    "vast.tif": (
        lambda: tiff(
            width=100_000,
            height=100_000,
            crs="EPSG:4326",
            transform=Affine(1e-5, 0, 7, 0, -1e-5, 47),
            tiled=True,
            blockxsize=4096,
            blockysize=4096,
            sparse_ok=True,
        ),
        "Decoded, it is over 100 MB",
    ),
}


@pytest.fixture(scope="module")
def capped(service):
    resource.prlimit(service.process.pid, resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    return service


def refusal_of(*arguments):
    done = subprocess.run(
        [sys.executable, ROOT / "manage.py", *arguments],
        env=environment(),
        preexec_fn=cap_memory,
        capture_output=True,
        text=True,
        timeout=PATIENCE,
        check=False,
    )
    assert "Traceback" not in done.stderr
    assert done.returncode in {1, 2}
    return done.stdout + done.stderr


def assert_not_imported(service, name, content, cause):
    page = service.preview(name, content)
    shown = page.text if "/columns/" not in page.path else service.get(page.path[:-8]).text
    assert cause in unescape(shown)
    assert "/confirm/" not in shown


@pytest.mark.parametrize("case", NOTICE_FILES)
def test_a_notice_file_past_a_limit_is_refused_everywhere(capped, tmp_path, case):
    make, cause = NOTICE_FILES[case]
    (source := tmp_path / "in.txt").write_bytes(HEAD + make())
    assert cause in refusal_of("validate", source)
    assert cause in refusal_of("convert", source, "-o", tmp_path / "out.txt")
    assert not (tmp_path / "out.txt").exists()
    assert_not_imported(capped, source.name, source.read_bytes(), cause)
    source.unlink()


@pytest.mark.parametrize("case", SPREADSHEETS)
def test_a_spreadsheet_past_a_limit_is_refused_everywhere(capped, tmp_path, case):
    make, cause = SPREADSHEETS[case]
    (source := tmp_path / "in.csv").write_bytes(make())
    assert cause in refusal_of("convert", source, "--adm", "SUI", "-o", tmp_path / "out.txt")
    assert not (tmp_path / "out.txt").exists()
    assert_not_imported(capped, source.name, source.read_bytes(), cause)


def test_checking_stops_at_the_limit_of_findings(owner, monkeypatch):
    monkeypatch.setattr(limits, "FINDINGS", 500)  # the real one takes seconds to reach
    file, cause = HEAD + notice(unknown_keys(190)) * 10, "limit of 500 findings"
    assert any(cause in str(f.message) for f in validate(file, on=date.today()).findings)
    for name, content in {"a.txt": file, "a.csv": table(["t_lat"], "{},#N/A", 501)}.items():
        batch = previewed(owner, name, content)
        assert batch.stage == Stage.REFUSED
        assert cause in str(batch.remarks[0].message)
    lacking_much = table(["t_site_name"], "{},A", 501)
    assert previewed(owner, "b.csv", lacking_much).stage == Stage.PREVIEWED


def test_a_saved_mapping_is_held_to_the_limits_when_its_register_grows(capped):
    headers = ["rx100.point100.t_lat", "Latitude of the corner"]
    columns = capped.preview("small.csv", table(headers, "{},,46", 1))
    targets = {"target0": "t_notice_type", "target1": "t_adm_ref_id", "target3": headers[0]}
    assert "/confirm/" in capped.post(columns.path, **targets, filter_operator="not").text
    assert_not_imported(capped, "large.csv", table(headers, "SAME,,46", 100), "2,000 sections")


@pytest.mark.parametrize("name", TERRAIN_FILES)
def test_terrain_that_would_fill_the_memory_is_refused(capped, name):
    make, cause = TERRAIN_FILES[name]
    assert cause in capped.post("/SUI/terrain/", tiles=upload(name, make())).text
    assert capped.sql("SELECT * FROM notices_tile") == []


def test_a_large_pattern_or_commitment_is_refused(capped):
    file = upload("panel.msi", b"0" * (10**6 + 1))
    assert "limit of 1 MB" in capped.post("/SUI/patterns/", file=file).text
    file = upload("signed.pdf", b"%PDF-" + b"0" * 10**7)
    assert "limit of 10 MB" in capped.post("/SUI/drafts/1/attach/", file=file).text


def test_the_editor_refuses_a_form_past_the_limit_and_keeps_the_draft(capped):
    before = capped.stored()
    page = capped.post("/SUI/drafts/1/", version=1, t_remarks="A" * 3_000_000)
    assert page.status in {400, 413}
    assert capped.stored() == before


@pytest.mark.parametrize(
    ("antennas", "stations", "cause"), [(100, 1, "at most 100"), (20, 99, "2,000 sections")]
)
def test_the_editor_adds_no_section_past_a_limit_and_keeps_the_typing(
    owner, antennas, stations, cause
):
    notice = Section("NOTICE", {"t_notice_type": "G11"})
    for antenna in [notice.add("ANTENNA") for _antenna in range(antennas)]:
        for _station in range(stations):
            antenna.add("RX_STATION")
    draft = create_draft(owner, notice, Message("Created"))
    saved = change(owner, draft, {"t_remarks": "KEPT"}, do="add:ANTENNA")
    assert cause in str(saved.refusal)
    stored = fresh(draft).notice
    assert (len(stored.named("ANTENNA")), stored.get("t_remarks")) == (antennas, "KEPT")
