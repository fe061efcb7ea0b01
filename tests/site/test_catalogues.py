"""The check that `make lint` runs, on small catalogues of its own."""

import gettext

import polib
import pytest
from django.conf import settings

from tools import catalogues

MESSAGES = [
    polib.POEntry(msgid="Open <b>%(name)s</b>"),
    polib.POEntry(msgid="%(count)s day", msgid_plural="%(count)s days"),
]
OPEN = "Ouvrir <b>%(name)s</b>"


@pytest.fixture
def translated(tmp_path):
    """Translates, edits the text of the catalogue, and says what the check finds."""

    def translated(old="", new="", *, compiles=True, source=MESSAGES):
        catalogues.update("fr", MESSAGES, tmp_path)
        path = catalogues.path_of("fr", tmp_path)
        catalogue = polib.pofile(path)
        catalogue[0].msgstr = OPEN
        catalogue[1].msgstr_plural = {0: "%(count)s jour", 1: "%(count)s jours"}
        catalogue.save()
        catalogues.update("fr", MESSAGES, tmp_path)
        path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
        if compiles:
            catalogues.update("fr", MESSAGES, tmp_path)
        return list(catalogues.problems("fr", source, tmp_path))

    return translated


def test_a_whole_catalogue_passes_and_gettext_reads_it(translated, tmp_path):
    assert translated() == []
    french = gettext.translation("django", tmp_path, ["fr"])
    assert french.ngettext("%(count)s day", "%(count)s days", 0) == "%(count)s jour"


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        (OPEN, "", "is not translated"),
        ("%(count)s jours", "", "is not translated"),
        ('msgid "Open', '#, fuzzy\nmsgid "Open', "fuzzy"),
        (OPEN, "Ouvrir <b>%(nom)s</b>", "placeholders"),
        (OPEN, "Ouvrir <b>%(name)d</b>", "placeholders"),
        (OPEN, f"{OPEN} 5 %", "placeholders"),
        ('"%(count)s jour"', '"un jour"', "placeholders"),
        (OPEN, "Ouvrir <b>%(name)s", "HTML tags"),
        ("msgstr[1]", "msgstr[2]", "needs 2 plural forms"),
    ],
)
def test_a_faulty_translation_fails(translated, old, new, problem):
    [found] = translated(old, new)
    assert problem in found


def test_a_correction_that_was_not_compiled_fails(translated):
    [found] = translated("Ouvrir", "Voir", compiles=False)
    assert "django.mo: It was not compiled" in found


def test_a_catalogue_that_differs_from_the_source_fails(translated):
    added, removed = translated(source=[MESSAGES[0], polib.POEntry(msgid="Close")])
    assert "“Close” is in the source, but not in the catalogue" in added
    assert "is no longer in the source" in removed


@pytest.mark.parametrize(
    ("language", "forms"),
    [("es", [1, 0, 1, 1, 1, 1, 1]), ("ru", [2, 0, 1, 2, 2, 0, 2]), ("ar", [0, 1, 2, 3, 4, 4, 5])],
)
def test_the_plural_rules_choose_the_right_form(language, forms):
    choose = gettext.c2py(catalogues.PLURAL_FORMS[language][1])
    assert [choose(number) for number in (0, 1, 2, 5, 11, 21, 100)] == forms


def test_every_language_of_the_menu_is_checked():
    assert set(dict(settings.LANGUAGES)) == {"en", *catalogues.PLURAL_FORMS}
