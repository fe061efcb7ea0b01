"""The user guide's first journey, in the language that the browser asks for."""

import re
from pathlib import Path

import pytest
from django.utils import translation
from django.utils.translation import gettext, ngettext
from playwright.sync_api import expect

from ge06site.direction import END, START
from notices.operations import library
from tests.browser.engineer import Engineer
from tests.browser.steps import enter, field, saved
from tests.browser.test_accessibility import overflows, violations
from tests.helpers import PASSWORD, level_tile

EXPORTED = Path(__file__).parents[1] / "data" / "first-journey.txt"
DAY_OF_SENDING = re.compile(rb"(?<=t_d_sent=)\d{4}-\d\d-\d\d")
LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 800}


def whole(text):
    """A control's whole name, whatever marks keep the values in it left to right."""
    marks = f"[{START}{END}]*"
    letters = (r"\s" if letter.isspace() else re.escape(letter) for letter in text)
    return re.compile(rf"^\s*{marks}{marks.join(letters)}{marks}\s*$".replace("/", r"\/"))


def named(english):
    return whole(gettext(english))


@pytest.fixture
def engineer(window, owner, language):
    library.add_tile(owner.administration, "N46E007.hgt", level_tile(500))
    page = window(locale=language, viewport=LAPTOP)
    with translation.override(language):
        page.goto("/login/")
        page.get_by_label(gettext("e-mail address")).fill(owner.user.email)
        page.get_by_label(gettext("Password")).fill(PASSWORD)
        page.get_by_role("button", name=named("Log in")).click()
        page.wait_for_url(lambda url: "/login/" not in url)
        page.goto(owner.url("drafts"))
        yield Engineer(page)


def draft_a_base_station(engineer):
    engineer.click(named("New notice"), "link")
    engineer.click(re.compile(whole(gettext("LTE or 5G base station")).pattern.removesuffix("$")))
    engineer.type(named("Latitude"), "46.755, 7.63")
    engineer.choose(named("Band and block"), "801–811")
    engineer.type(named("In use from"), "2026-11-01")
    engineer.type(named("Radiated power (e.r.p.)"), "600 W")
    engineer.choose(named("Directivity"), re.compile(rf"^\W*(D\W+)?{gettext('Directional')}"))
    engineer.choose(named("Polarization"), gettext("Mixed"))
    engineer.type(named("Azimuth"), "20")
    engineer.type(named("Maximum gain (dBd)"), "17 dBi")
    engineer.type(named("Height above ground"), "31")
    engineer.type(named("Radius"), "3")
    for azimuth in ("140", "260"):
        engineer.click(named("Add a sector"))
        engineer.type(named("Azimuth"), azimuth, engineer.page.locator(".antennas .part").last)
    engineer.click(named("Fill these in"))


def export_with_its_mobiles(engineer):
    engineer.click(named("Add its G13 (mobiles)"))
    engineer.type(named("Radiated power (e.r.p.)"), "200 mW")
    engineer.click(named("Fill these in"))
    engineer.click(named("Export with its twin"), "link")
    export = ngettext("Export %(number)s notice", "Export %(number)s notices", 2)
    engineer.click(whole(export % {"number": 2}))
    return engineer.download(named("Download the file"))


@pytest.mark.parametrize("language", ["en", "fr", "es", "ru", "ar"])
def test_the_first_journey_fits_the_screen_and_exports_the_same_bytes(engineer, language):
    page = engineer.page
    draft_a_base_station(engineer)

    expect(page.locator("html")).to_have_attribute("lang", language)
    expect(page.locator("html")).to_have_attribute("dir", "rtl" if language == "ar" else "ltr")
    assert page.locator("link[href*=bootstrap]").count() == 1
    assert page.locator("link[href*='bootstrap.rtl']").count() == (language == "ar")
    expect(page.get_by_text(named("The notice is complete"))).to_be_visible()
    expect(page.get_by_title(named("Zoom in"))).to_be_visible()
    kilometres = translation.pgettext("scale of the map", "%(distance)s km") % {"distance": ""}
    expect(page.locator(".leaflet-control-scale")).to_contain_text(kilometres.strip())
    height = page.evaluate("document.documentElement.scrollHeight")
    print(f"{language}: {height} px")
    assert height <= 2500
    assert violations(page) == []
    for size in (PHONE, LAPTOP):
        page.set_viewport_size(size)
        assert not overflows(page)

    exported = export_with_its_mobiles(engineer)
    assert DAY_OF_SENDING.sub(b"", exported) == DAY_OF_SENDING.sub(b"", EXPORTED.read_bytes())


def as_seen(element, text):
    """The characters of a text in the element, in their order on the screen from the left."""
    return element.evaluate(
        """(element, text) => {
            const node = [...element.childNodes].find((node) => node.data?.includes(text));
            const left = (at) => {
                const range = new Range();
                range.setStart(node, node.data.indexOf(text) + at);
                range.setEnd(node, range.startOffset + 1);
                return range.getBoundingClientRect().left;
            };
            const order = [...Array(text.length).keys()].sort((a, b) => left(a) - left(b));
            return order.map((at) => text[at]).join("");
        }""",
        text,
    )


@pytest.mark.parametrize("language", ["ar"])
def test_in_arabic_values_run_left_to_right_and_lists_open_from_the_right(engineer, draft):
    page = engineer.page
    page.goto(draft.get_absolute_url())
    enter(page, "t_d_inuse", "-2026-13-45")
    saved(page)

    finding = field(page, "t_d_inuse-notes").locator(".finding")
    assert as_seen(finding, "-2026-13-45") == "-2026-13-45"
    for selector in ('[id="t_lat"]', ".cells", "#map", "#file-text pre"):
        expect(page.locator(selector).first).to_have_css("direction", "ltr")

    field(page, "t_stn_cls").click()
    select, picker = (field(page, name).bounding_box() for name in ("t_stn_cls", "picker"))
    assert picker["x"] + picker["width"] == pytest.approx(select["x"] + select["width"], abs=1)
