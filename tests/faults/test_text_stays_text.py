"""Hostile text goes in by every door, and then every page is read."""

import csv
import io
import re
import zipfile
from html import escape
from urllib.parse import quote, urlencode

import pytest
from django.urls import reverse

from notices.content.document import storable
from notices.forms.drafts import DraftFilter
from notices.ge06.rulebook import NOTICES
from notices.models import Draft, Import, Role, User
from notices.operations.members import invite_member
from tests.helpers import PASSWORD, PATTERN, example, example_bytes, export, level_tile
from tests.sheets.files import xlsx
from tests.views.routes import ROUTES, furnish, url_of

from .pages import MARKUP, TEXTS, inspect

every_text = pytest.mark.parametrize("text", TEXTS.values(), ids=list(TEXTS))
NUMBERS = ["9" * 30, "-" + "9" * 30, "9" * 5000, "²", "1e999"]
QUERY_NAMES = [*DraftFilter.base_fields, "only", "sheet", "antenna", "was", "page", "id", "value"]
FORM_NAMES = ["seen", "attempt", "as", "role", "assignee", "id", "date_order", "taken", "extension"]


@pytest.fixture
def objects(owner):
    return furnish(owner)


def send(web, url, **form):
    return inspect(web.post(url, form, follow=True))


def send_file(web, url, name, content, field="file"):
    """Django's client would tidy the name, which a browser need not do."""
    disposition = f"form-data; name={field}; filename*=UTF-8''{quote(name)}"
    body = f"--B\r\nContent-Disposition: {disposition}\r\n\r\n".encode() + content + b"\r\n--B--"
    response = web.generic("POST", url, body, "multipart/form-data; boundary=B")
    return inspect(web.get(response.url, follow=True) if response.status_code == 302 else response)


def read_pages(web, owner, objects, about=None):
    """The text of every page, or of those about one kind of object."""
    names = [n for n, r in ROUTES.items() if r.get and (about is None or about in r.arguments)]
    urls = [f"{url_of(name, owner, objects)}&antenna=ANTENNA-1" for name in names]
    responses = {n: inspect(web.get(url, follow=True)) for n, url in zip(names, urls, strict=True)}
    return {name: response.text for name, response in responses.items() if not response.streaming}


def showing(pages):
    return {name for name, page in pages.items() if escape("><zz zz>") in page}


def test_the_inspection_notices_markup_that_got_through(web, owner, monkeypatch):
    example(owner, "G11", t_site_name=MARKUP)
    monkeypatch.setattr("django.template.base.conditional_escape", str)
    with pytest.raises(AssertionError, match="zz"):
        inspect(web.get(owner.url("drafts")))


@every_text
def test_text_in_names_comments_and_uploads_stays_text(web, owner, objects, text):
    draft, number = objects["draft"], objects["submission"]
    for typed in (MARKUP, text):
        web.logout()
        address = f"{len(typed)}@example.org"
        link = invite_member(owner.administration, address, Role.MANAGER, owner.user)
        send(web, link, name=typed, password1=PASSWORD, password2=PASSWORD)
        if not web.session.keys():
            web.force_login(User.objects.get(name=MARKUP))
        address = '"{}"@example.org'.format(typed.replace('"', "").replace(" ", "\\ "))
        send(web, owner.url("invite"), email=address, role=Role.VIEWER)
        send(web, owner.url("settings"), email=address, address_code=typed, spelling="practice")
        send(web, owner.url("draft", draft), version=1, t_site_name=typed, t_adm_ref_id=typed)
        send(web, owner.url("comment", draft), text=typed)
        send(web, url_of("assign", owner, objects), assignee=User.objects.get(name=MARKUP).pk)
        outcome = {"all": "1", "outcome": "returned", "outcome_date": "2026-01-01"}
        send(web, owner.url("outcome", number), **outcome, circular=MARKUP, remark=typed)
        send(web, owner.url("outcome", number), **outcome, circular=typed, remark=MARKUP)
        send(web, owner.url("terrain"), sea=typed)
        name = typed.replace("/", "")
        send_file(web, owner.url("attach", draft), f"{name}.pdf", b"%PDF-1.7")
        send_file(web, owner.url("terrain"), f"N46E007{name}.hgt", level_tile(1), "tiles")
        pattern = PATTERN.replace(b"Panel", typed.encode())
        send_file(web, owner.url("patterns"), f"{name}.msi", pattern)
        send_file(web, owner.url("check"), name, example_bytes("G11") + typed.encode())
    expected = {"drafts", "draft", "history", "print", "members", "submission", "terrain"}
    assert showing(read_pages(web, owner, objects)) >= expected | {"patterns", "use-pattern"}


def test_text_in_every_item_stays_text(web, owner, objects):
    text = "".join(TEXTS.values())
    for notice_type, spec in NOTICES.items():
        draft = example(owner, notice_type)
        keys = {section.key: section.item for section in spec.walk()}
        paths = {f"{p}.{k}".lstrip(".") for p, s in draft.notice.walk() for k in keys[s.name]}
        # These decide which fields are drawn, so they go last.
        deciding = {"t_notice_type", "t_prov", "t_action", "t_freq_assgn", "t_stn_cls"}
        for version, changed in enumerate([paths - deciding, deciding], 1):
            url = owner.url("draft", draft.pk)
            send(web, url, version=version, **dict.fromkeys(changed, text))
            pages = read_pages(web, owner, objects | {"draft": draft.pk}, about="draft")
            assert showing(pages) >= {"draft", "history"}
        stored = Draft.objects.get(pk=draft.pk).notice
        # A cell of a diagram deals several words out to its neighbours.
        assert {stored.get(path) for path in paths if "@" not in path} == {storable(text)}
    assert showing(read_pages(web, owner, objects | {"draft": draft.pk})) >= {"drafts", "export"}


def spreadsheets(text):
    rows = [["t_notice_type", "t_site_name", "t_lat", text], ["G11", text, text, text]]
    written = io.StringIO()
    csv.writer(written).writerows(rows)
    yield "csv", written.getvalue().encode()
    yield "xlsx", xlsx({re.sub(r"[][:*?/\\\r\n\x1b]", "", text)[:30] + ".": rows})


@every_text
def test_text_in_an_imported_file_and_its_mapping_stays_text(web, owner, objects, text):
    for suffix, content in spreadsheets(text):
        send_file(web, owner.url("imports"), f"{text.replace('/', '')}.{suffix}", content)
        batch = Import.objects.first()
        objects["import"] = batch.pk
        assert "import-columns" in showing(read_pages(web, owner, objects, about="import"))
        targets = ["t_notice_type", "t_site_name", "t_lat", "t_remarks"]
        mapping = {f"target{number}": target for number, target in enumerate(targets)}
        for typed in (text, MARKUP):
            values = {"words1": f"{typed}={typed}", "fixed0": "t_call_sign", "value0": typed}
            values |= {"filter_header": "t_lat", "filter_operator": "not", "filter_value": typed}
            values["filter_value"] += "."
            send(web, owner.url("import-columns", batch.pk), **mapping, **values)
        assert "import" in showing(read_pages(web, owner, objects, about="import"))
        batch.refresh_from_db()
        send(web, owner.url("import-confirm", batch.pk), attempt=batch.attempt, accepted="on")
        objects["draft"] = Draft.objects.get(source__batch=batch).pk
        assert showing(read_pages(web, owner, objects, about="draft")) >= {"draft", "history"}
        send(web, owner.url("import-undo", batch.pk))
    assert "imports" in showing(read_pages(web, owner, objects))


@every_text
def test_the_name_of_a_sent_file_stays_one_plain_name(web, owner, objects, text):
    content = example_bytes("G13").replace(b"t_action", f"t_remarks={text}\nt_action".encode())
    send_file(web, owner.url("imports"), f"../..\\{text}.txt", content)
    batch = Import.objects.first()
    send(web, owner.url("import", batch.pk), was_sent="on")
    send(web, owner.url("import-confirm", batch.pk), attempt=2, accepted="on")
    batch.refresh_from_db()
    objects |= {"submission": batch.submission.number, "import": batch.pk}
    assert "submission" in read_pages(web, owner, objects, about="submission")
    bundle = web.get(owner.url("submission-zip", batch.submission.number)).getvalue()
    [name] = zipfile.ZipFile(io.BytesIO(bundle)).namelist()
    assert name.isprintable()
    assert not {"/", "\\"} & set(name)


def test_markup_that_is_a_valid_value_reaches_the_file_as_it_was_typed(web, owner, objects):
    draft = example(owner, "G13", t_adm_ref_id=MARKUP, t_remarks=MARKUP)
    submission = export(owner, draft)
    objects |= {"draft": draft.pk, "submission": submission.number}
    assert showing(read_pages(web, owner, objects)) >= {"submission", "draft", "print"}
    assert f"t_remarks={MARKUP}".encode() in bytes(submission.content).splitlines()


@pytest.mark.parametrize("name", QUERY_NAMES)
def test_no_query_string_breaks_a_page(web, owner, objects, name):
    readers = {"only": "import", "sheet": "import-columns", "antenna": "use-pattern"}
    readers |= {"was": "emission", "value": "set-item", "id": "export"}
    url = url_of(readers.get(name, "drafts"), owner, objects)
    for text in [*TEXTS.values(), *NUMBERS]:
        inspect(web.get(f"{url}&item=t_site_name&{urlencode({name: text})}", follow=True))


@pytest.mark.parametrize("text", [*TEXTS.values(), NUMBERS[0]], ids=[*TEXTS, "huge"])
def test_no_route_breaks_on_nonsense_in_its_query_and_form(web, owner, objects, text):
    query = urlencode(dict.fromkeys([*QUERY_NAMES, "all"], text))
    for name, route in ROUTES.items():
        url = url_of(name, owner, objects)
        if route.get:
            inspect(web.get(f"{url}&{query}", headers={"Referer": quote(text)}))
        if route.post and name != "remove":
            inspect(web.post(url, dict.fromkeys(FORM_NAMES, text)))
    web.logout()
    for url in [*map(reverse, ["login", "password_reset"]), f"/{quote(text)}/", "/join/a/"]:
        inspect(web.get(url, {"next": text}))
        send(web, url, username=text, password=PASSWORD, email=text, next=text)


def test_a_name_that_grows_in_lower_case_is_an_ordinary_failed_login(client, db):
    assert (
        "Please enter a correct" in send(client, "/login/", username="İ" * 200, password="a").text
    )


@pytest.mark.parametrize("number", [2**31, 2**63, 10**400], ids=["2^31", "2^63", "10^400"])
def test_a_huge_number_in_a_url_is_not_found(web, owner, objects, number):
    for name, route in ROUTES.items():
        for kind in set(route.arguments) - {"type"}:
            url = url_of(name, owner, objects | {kind: number})
            response = inspect(web.get(url) if route.get else web.post(url, {"seen": "1"}))
            assert response.status_code == (302 if kind == "version" else 404), name


def test_an_odd_command_or_path_leaves_the_draft_as_it_is(web, owner, draft):
    paths = ["", ".", "ANTENNA-9.t_polar", "ANTENNA-9.RX_STATION", "NOTICE", "\x00"]
    for verb in ["add", "remove", "mine", "theirs", "accept", "terrain", MARKUP]:
        for path in paths:
            form = {"version": 1, "do": f"{verb}:{path}"}
            inspect(web.post(draft.get_absolute_url(), form))
    for path in [f"ANTENNA-{MARKUP}\x00.t_polar", "ANTENNA.t_polar", "COORD-1.t_adm"]:
        for command in ("", f"mine:{path}"):
            form = {"version": 1, "do": command, path: "V"}
            inspect(web.post(draft.get_absolute_url(), form, headers={"HX-Request": "true"}))
    assert Draft.objects.get(pk=draft.pk).version == 1
