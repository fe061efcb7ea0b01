import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from notices.ge06.messages import ExplainedError
from notices.sheets.formats.delimited import rows_of
from tests.strategies import SEEDED

HEADER = ["t_adm_ref_id", "t_site_name", "t_lat", "t_remarks"]


def rows(text):
    return [cells for _number, cells in rows_of(text)]


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize(
    "lines",
    [
        ["1|A|46|x", '2|B|46|"', '3|C|46|"'],
        ["1|A|46|x", '2|"|46|y', "3|C|46|z", '4|"|46|z'],
        ["1|A|46|x", '2|"|"|y'],
        ["1|A|46|x", '"|B|46|"'],
        ["1|A|46|x", '2|"|"|"', '3|"|"|"'],
        ["1|A|46|x", '2|"|46|y', '3|C|"|y'],
        ["1|A|46|x", '2|"|46', '3|"|46'],
        ["1|A|46|x", '2|B|46|"'],
        ['1|"LE ROC" NORD|46|x'],
        ['1|"LE ROC|46|x', "2|B|46|y"],
        ['1|"LE ROC|46°30\'15"|x'],
    ],
)
def test_quotes_in_a_file_without_quoting_are_text(lines, separator):
    table = [HEADER, *(line.split("|") for line in lines)]
    assert rows("".join(separator.join(row) + "\r\n" for row in table)) == table


def test_ditto_marks_may_stand_beside_quoted_cells():
    text = ",".join(HEADER) + '\n1,",46,"a, b"\n2,B,46,"c\nd"\n3,",46,e'
    assert rows(text)[1:] == [
        ["1", '"', "46", "a, b"],
        ["2", "B", "46", "c\nd"],
        ["3", '"', "46", "e"],
    ]


@pytest.mark.parametrize("cell", ["a\nb", "\na\n", "a,b\nc,d", ",", ",a,", '"', "\n\na", 'a"\n"b'])
@pytest.mark.parametrize("column", range(4))
def test_a_real_quoted_cell_stays_whole(cell, column):
    table = [HEADER, [cell if index == column else "x" for index in range(4)], ["y"] * 4]
    saved = io.StringIO()
    csv.writer(saved).writerows(table)
    assert rows(saved.getvalue()) == table


@settings(SEEDED)
@given(st.text('a,"\n\r', max_size=40))
def test_any_mix_of_quotes_is_read_without_loss_or_refused_with_its_row(text):
    try:
        found = rows(f"sep=,\nx,y,z\n{text}")
    except ExplainedError as error:
        found = str(error.message)
        assert "quotation mark in row" in found
    else:
        assert sum(cell.count("a") for row in found for cell in row) == text.count("a")


def test_a_file_that_ends_inside_a_quoted_cell_is_refused():
    with pytest.raises(ExplainedError, match="quotation mark in row 2"):
        rows(",".join(HEADER) + '\n1,A,46,"shared\nma')
