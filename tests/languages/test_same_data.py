"""The language changes what a person reads, and nothing that is stored, sent or typed."""

import csv
import io
import re
from datetime import date

import openpyxl
import pytest
from django import forms
from django.template import Context, Template
from django.utils import translation

from notices.commandline.runner import run
from notices.content.profiles import Profile, translatable_texts
from notices.ge06.messages import Message
from notices.ge06.rulebook import NOTICES
from notices.operations.drafts import columns_of, duplicate_draft
from notices.sheets.columns import column_named, columns_for
from notices.sheets.template import template
from notices.sheets.writer import write_csv, write_xlsx
from tests.ge06.support import ON
from tests.helpers import change, example, example_notice, fresh, imported

pytestmark = pytest.mark.parametrize("language", ["en", "fr", "es", "ru", "ar"])


@pytest.fixture(autouse=True)
def _english_afterwards():
    with translation.override("en"):
        yield


def spoken(language, make):
    with translation.override(language):
        return make()


def test_templates_write_a_decimal_point_and_iso_dates(language):
    page = Template("{{ number }} {{ number|floatformat:2 }} {{ key }} {{ day }}")
    values = Context({"number": 1234.5, "key": 1234567, "day": date(2026, 3, 4)})
    assert spoken(language, lambda: page.render(values)) == "1234.5 1234.50 1234567 2026-03-04"


def test_forms_show_and_take_only_iso_dates(language):
    field = forms.DateField()
    with translation.override(language):
        assert field.widget.format_value(date(2026, 3, 4)) == "2026-03-04"
        assert field.clean("2026-03-04") == date(2026, 3, 4)
        with pytest.raises(forms.ValidationError):
            field.clean("03/04/2026")


def test_spreadsheets_of_drafts_have_the_same_bytes(language):
    notices = [example_notice(notice_type) for notice_type in NOTICES]

    def written():
        return write_csv(notices), write_xlsx(notices, on=ON)

    assert spoken(language, written) == written()


def test_a_template_has_the_same_sheets_headers_and_codes(language):
    def data():
        book = openpyxl.load_workbook(io.BytesIO(template("G12")))
        codes = [row[::2] for row in book["Lists"].values]
        return book.sheetnames, next(book["Notices"].values), codes

    assert spoken(language, data) == data()


def test_a_draft_is_stored_the_same(language, owner):
    notice = example_notice("G12", t_freq_assgn="wrong")

    def stored():
        return columns_of(owner, notice, 1)

    assert spoken(language, stored) == stored()


def test_history_reads_in_the_language_of_its_reader(language, owner):
    nameless = example(owner, "G12", t_adm_ref_id="")
    copy = spoken(language, lambda: duplicate_draft(owner, nameless))
    assert str(copy.revisions.get()) == f"Copied from Draft {nameless.pk}"


def test_a_mapping_keeps_the_name_of_a_built_in_profile_translatable(language):
    profile = Profile("lte", Message(translatable_texts()[0]), "G12", {})
    assert Profile.from_json(spoken(language, profile.to_json)) == profile


def test_every_translated_label_names_the_column_that_its_english_label_names(language):
    columns = {column for notice_type in NOTICES for column in columns_for(notice_type)}
    labels = {spoken(language, column.label.__str__): str(column.label) for column in columns}
    assert [
        own for own, english in labels.items() if column_named(own) != column_named(english)
    ] == []


def with_labels(content, language):
    header, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig")))
    with translation.override(language):
        labels = [str(column_named(name).label) for name in header]
    text = io.StringIO()
    csv.writer(text).writerows([labels, *rows])
    return text.getvalue().encode("utf-8-sig")


def test_a_sheet_with_translated_headers_converts_to_the_same_file(language, tmp_path):
    keyed = write_csv([example_notice("G12")])
    source, output = tmp_path / "in.csv", tmp_path / "out.txt"

    def converted(content):
        source.write_bytes(content)
        output.unlink(missing_ok=True)
        assert (
            run("convert", [str(source), "-o", str(output), "--on", str(ON), "--adm", "SUI"]) == 0
        )
        return output.read_bytes()

    assert spoken("ru", lambda: converted(with_labels(keyed, language))) == converted(keyed)


def test_a_sheet_with_translated_headers_imports_for_any_reader(language, owner):
    notice = example_notice("G12")
    spoken("es", lambda: imported(owner, "in.csv", with_labels(write_csv([notice]), language)))
    assert write_csv([owner.drafts.get().notice]) == write_csv([notice])


def test_the_editor_understands_arabic_digits_and_the_arabic_decimal_sign(language, web, draft):
    was = draft.notice.get("t_freq_assgn")
    typed = {"version": draft.version, "t_freq_assgn": "٢٢٥٫٥", "was:t_freq_assgn": was}
    web.post(draft.get_absolute_url(), typed, headers={"Accept-Language": language})
    assert fresh(draft).frequency == 225.5


def test_the_editor_has_the_same_values_and_drawings(language, web, owner, draft):
    change(owner, draft, {"ANTENNA-1.t_pwr_dbw": "12.5"})

    def data(language):
        page = web.get(draft.get_absolute_url(), headers={"Accept-Language": language}).text
        assert f'lang="{language}"' in page
        page = page[page.index("<main") : page.index("</main>")]
        page = re.sub(r'name="csrfmiddlewaretoken" value="\w+"', "", page)
        return sorted(re.findall(r' (?:value|points|d|c?[xy]|r|data-(?:lat|lon)\w*)="[^"]*"', page))

    assert data(language) == data("en")
