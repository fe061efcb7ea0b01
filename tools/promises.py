"""What each parser promises for any bytes, and good inputs for the fuzzer to start from."""

# ruff: noqa: PT017 - these run without pytest

import csv
import io
import json
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import NamedTuple

import numpy as np
import rasterio
import xlsxwriter

from notices.content.document import document_of, storable
from notices.content.shape import furnish
from notices.content.summary import summary_of
from notices.content.typed_form import as_draft
from notices.editor.aids import aids_for
from notices.editor.layout import EditorLayout
from notices.ge06 import (
    CheckedNotice,
    Section,
    Spelling,
    check_notice,
    convert,
    read_file,
    validate,
)
from notices.ge06.messages import ExplainedError
from notices.ge06.rulebook import HEAD, NOTICES, TAIL
from notices.models import Draft
from notices.radio import pattern_offers, patterns
from notices.radio.advice import advise
from notices.radio.sketch import sketch_of
from notices.radio.terrain import Source, Terrain, inspect_upload
from notices.sheets.conversion import Conversion
from notices.sheets.formats.workbook import read_workbook
from notices.sheets.reader import read_notices
from notices.sheets.registers.mapping import Mapping
from notices.sheets.registers.proposals import propose
from notices.sheets.writer import write_csv, write_xlsx

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "data"
TODAY = date(2026, 1, 15)
_SPECS = [spec for top in (HEAD, TAIL, *NOTICES.values()) for spec in top.walk()]
_KINDS = list({id(item.kind): item.kind for spec in _SPECS for item in spec.items}.values())
#: Parts the names and contents of a zip file, which would not survive mutation when packed.
_PARTING = b"\n#PART#\n"


def _examples() -> list[Section]:
    paths = sorted((ROOT / "examples").glob("*.txt"))
    return [as_draft(read_file(path.read_bytes())[0][0]) for path in paths]


def _typed(notice: Section) -> CheckedNotice:
    return check_notice(notice, administration="SUI", on=TODAY, typed=True)


def _is_storable(thing: object) -> bool:
    text = json.dumps(thing, ensure_ascii=False, allow_nan=False, default=str)
    return "\\u0000" not in text.replace("\\\\", "") and storable(text) == text


def _can_be_edited(notice: Section) -> None:
    checked = furnish(notice, _typed)
    summary, advice = summary_of(notice, checked), advise(checked, "SUI")
    messages = [finding.message for finding in checked.findings]
    assert _is_storable([document_of(notice), summary, list(map(str, messages))])
    for field in Draft._meta.fields:
        assert not field.max_length or len(summary.get(field.name, "")) <= field.max_length
    layout = EditorLayout(notice, checked, "SUI", aids=aids_for(notice, checked, advice))
    layout.rows(sketch_of(checked))


def notice_file(content: bytes) -> None:
    report = validate(content, on=TODAY)
    assert all(str(finding.message).isprintable() for finding in report.findings)
    converted, _report = convert(content, on=TODAY)
    assert converted is not None or not report.is_valid
    if converted is not None:
        assert validate(converted, on=TODAY).is_valid
        assert convert(converted, on=TODAY)[0] == converted
    for notice in read_file(content)[0][:3]:
        _can_be_edited(as_draft(notice))


def typed_value(content: bytes) -> None:
    for kind in _KINDS:
        try:
            value = kind.parse(content.decode(errors="replace"))
        except ExplainedError as refusal:
            assert str(refusal.message).isprintable()
            continue
        assert kind.parse(value) == value
        assert not {"\r", "\n"} & set(value.encode("latin-1").decode("latin-1"))
        assert not value or "\n" not in str(kind.echo(value))


def _typed_values() -> Iterator[bytes]:
    with (DATA / "conformance" / "values.csv").open(encoding="utf-8") as file:
        yield from (cell.encode() for row in csv.reader(file) for cell in row)


_G12 = _typed(_examples()[1])


def pattern(content: bytes) -> None:
    try:
        read = patterns.read_pattern(content)
    except ExplainedError as refusal:
        assert str(refusal.message).isprintable()
        return
    assert min(map(float, read.attenuations(17.5))) == 0
    assert _G12.root
    for offer in pattern_offers.offers(read, _G12.root.named("ANTENNA")[0], _G12).offers:
        assert _is_storable([str(offer.label), str(offer.origin), offer.values])


def _patterns() -> Iterator[bytes]:
    for head in ("NAME Panel\nFREQUENCY 806\nGAIN 15 dBd\nH_WIDTH 60", "GAIN 12,5\r\nTILT 0"):
        for step in (5, 10):
            rows = "".join(f"{at} {min(at, 360 - at) / 10}\n" for at in range(0, 360, step))
            yield f"{head}\nHORIZONTAL {360 // step}\n{rows}VERTICAL 1\n0 0\n".encode()


def terrain(content: bytes) -> None:
    name = "N46E007.hgt.zip" if content.startswith(b"PK") else "heights.tif"
    with suppress(ExplainedError):
        south, west, north, east = bounds = inspect_upload(name, content)
        assert _is_storable(bounds)
        source = Source(name, content, bounds, lambda: content)
        profile = Terrain([source]).profile((south + north) / 2, (west + east) / 2)
        assert len(profile.heights(profile.ground or 0, 10)) == 36


def _terrain_files() -> Iterator[bytes]:
    yield _packed([b"N46E007.hgt", b"\x01\x00" * 1201**2], zipfile.ZIP_DEFLATED)
    places = {4326: (0.1, 0, 7, 0, -0.1, 47), 32632: (8000, 0, 350_000, 0, -8000, 5_200_000)}
    for code, transform in places.items():
        for options in ({"dtype": "int16", "nodata": -1}, {"dtype": "float32", "compress": "lzw"}):
            place = {"crs": f"EPSG:{code}", "transform": rasterio.Affine(*transform)}
            with rasterio.MemoryFile() as file:
                with file.open("GTiff", 8, 8, 1, **place, **options) as dataset:
                    dataset.write(np.arange(64).reshape(8, 8), 1)
                yield file.read()


def _packed(parts: list[bytes], method: int = zipfile.ZIP_STORED) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, part in dict(zip(parts[::2], parts[1::2], strict=False)).items():
            archive.writestr(zipfile.ZipInfo(name.decode("latin-1")[:200]), part, method)
    return packed.getvalue()


def spreadsheet(content: bytes) -> None:
    content = _packed(content.split(_PARTING)) if _PARTING in content else content
    try:
        workbook = read_workbook(content, "register.csv")
    except ExplainedError as refusal:
        assert _is_storable(str(refusal.message))
        return
    for mapping in (Mapping(), propose(workbook)):
        reading, conversion = read_notices(workbook, mapping), Conversion(TODAY, "SUI")
        written = conversion.sheet_to_file(reading, Spelling.PRACTICE)
        assert written is None or validate(written, on=TODAY).is_valid
        assert _is_storable([mapping.to_json(), [str(f.message) for f in conversion.findings]])
        for row in reading.notices[:2]:
            _can_be_edited(row.notice)


def _spreadsheets() -> Iterator[bytes]:
    for path in (DATA / "registers").glob("*.csv"):
        yield b"\n".join(path.read_bytes().splitlines()[:5])
    for notice in _examples():
        yield write_csv([notice])
    yield _unpacked(write_xlsx(_examples()[3:], on=TODAY))
    yield from (path.read_bytes() for path in (DATA / "registers").glob("*.x[lm][sl]"))
    for start in (b"", b"MIME-Version: 1.0\nContent-Type: text/html; charset=cp1252\n\n"):
        yield start + (
            b'<meta charset="windows-1251"><table><tr><th>t_notice_type<th colspan=2>t_pwr_dbw'
            b'<tr><td rowspan=2>G12<td x:num="50.5">51&nbsp;W<tr hidden><td>5<br>0</table>'
        )
    yield _formatted_workbook()
    yield from map(_odd_columns, (DATA / "conformance/inputs").glob("*.csv"))


def _odd_columns(path: Path) -> bytes:
    """Just what differs from the clean file. Few columns run quickly, and each mutation counts."""
    clean = set(re.split(rb"[,\r\n]", path.with_name("clean.csv").read_bytes()))
    rows = [re.split(rb"[,;]", line) for line in path.read_bytes().splitlines()[:3]]
    columns = list(zip(*rows, strict=False))
    kept = [columns[0], *(column for column in columns[1:] if not set(column) <= clean)]
    return b"\n".join(map(b",".join, zip(*kept[:8], strict=True)))


def _formatted_workbook() -> bytes:
    """With number formats, a formula, and a hidden row and column."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["t_notice_type", "t_adm_ref_id", "t_pwr_dbw", "t_d_inuse", "t_lat"])
        cells = {"@": "G12", '"R-"000': 7, '[>999]0.0," kW";0" W"': 50, "0": 46285, "0%": "=1"}
        for index, (code, value) in enumerate(cells.items()):
            sheet.write(1, index, value, book.add_format({"num_format": code}))
        sheet.set_row(1, options={"hidden": True})
        sheet.set_column(1, 1, options={"hidden": True})
    return _unpacked(buffer.getvalue())


def _unpacked(workbook: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        names = [name for name in archive.namelist() if "theme" not in name]
        return _PARTING.join(part for n in names for part in (n.encode(), archive.read(n)))


def _notice_files() -> Iterator[bytes]:
    return (path.read_bytes() for path in (DATA / "conformance" / "cases").iterdir())


class Target(NamedTuple):
    check: Callable[[bytes], None]
    seeds: Callable[[], Iterable[bytes]]
    longest: int


TARGETS = {
    "notices": Target(notice_file, _notice_files, 8_000),
    "values": Target(typed_value, _typed_values, 200),
    "patterns": Target(pattern, _patterns, 4_000),
    "terrain": Target(terrain, _terrain_files, 8_000),
    "sheets": Target(spreadsheet, _spreadsheets, 40_000),
}
