"""Bring the catalogues of translations up to date with the source, or check that they are."""

import re
import shutil
import sys
from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterator
from contextlib import chdir
from copy import copy
from pathlib import Path
from tempfile import TemporaryDirectory

import django
import polib
from django.conf import settings
from django.core.management import call_command

ROOT = Path(__file__).resolve().parent.parent
LOCALE = ROOT / "ge06site" / "locale"
SOURCES = ["ge06site", "notices", "templates"]
PLURAL_FORMS = {
    "fr": (2, "n > 1"),
    "es": (2, "n != 1"),
    "ru": (3, "n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 && (n%100<12 || n%100>14) ? 1 : 2"),
    "ar": (6, "n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n%100>=3 && n%100<=10 ? 3 : n%100>=11 ? 4 : 5"),
}
HEADER = """\
GE06 Notices. These texts are model-translated, and are not ITU's official terms.
CONTRIBUTING.md says how to correct one."""
#: A lone % counts too, since it breaks a text that has values.
PLACEHOLDER = re.compile(r"%\(\w+\)[-#0+.\d]*[a-z]|%[%sd]?|\{\w*\}")
TAG = re.compile(r"</?[A-Za-z][^<>]*>")

Key = tuple[str | None, str, str]


def key_of(entry: polib.POEntry) -> Key:
    return entry.msgctxt, entry.msgid, entry.msgid_plural


def path_of(language: str, folder: Path = LOCALE) -> Path:
    return folder / language / "LC_MESSAGES" / "django.po"


def extract() -> list[polib.POEntry]:
    """Needs GNU gettext. Works on a copy, since Django writes files beside the templates."""
    with TemporaryDirectory() as scratch, chdir(scratch):
        for name in SOURCES:
            shutil.copytree(ROOT / name, name, ignore=shutil.ignore_patterns("locale", "*.pyc"))
        Path("locale").mkdir()
        settings.configure(INSTALLED_APPS=[])
        django.setup()
        # Imported late, and handed over as an object, so that no database is set up for it.
        from notices.management.commands.makemessages import Command  # noqa: PLC0415

        call_command(Command(), locale=["en"], add_location="file", verbosity=0)
        return list(polib.pofile(path_of("en", Path("locale"))))


def metadata(language: str) -> dict[str, str]:
    count, rule = PLURAL_FORMS[language]
    return {
        "Project-Id-Version": "GE06 Notices",
        "Language": language,
        "MIME-Version": "1.0",
        "Content-Type": "text/plain; charset=UTF-8",
        "Content-Transfer-Encoding": "8bit",
        "Plural-Forms": f"nplurals={count}; plural=({rule});",
    }


def update(language: str, messages: list[polib.POEntry], folder: Path = LOCALE) -> None:
    """A changed message starts empty: an old translation would be a guess."""
    path = path_of(language, folder)
    known = {key_of(entry): entry for entry in polib.pofile(path)} if path.exists() else {}
    catalogue = polib.POFile(wrapwidth=0)
    catalogue.header, catalogue.metadata = HEADER, metadata(language)
    for message in messages:
        entry = copy(message)
        entry.msgstr, entry.flags = "", list(message.flags)
        forms = range(PLURAL_FORMS[language][0] if entry.msgid_plural else 0)
        entry.msgstr_plural = dict.fromkeys(forms, "")
        if (old := known.get(key_of(entry))) is not None:
            entry.msgstr, entry.msgstr_plural = old.msgstr, old.msgstr_plural
            entry.tcomment = old.tcomment
            entry.flags += ["fuzzy"] if old.fuzzy else []
        catalogue.append(entry)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(str(catalogue), "utf-8", newline="\n")
    path.with_suffix(".mo").write_bytes(catalogue.to_binary())


def _placeholders(text: str, *, is_formatted: bool) -> set[str]:
    found = set(PLACEHOLDER.findall(text))
    return (
        found - {"%%"}
        if is_formatted
        else {each for each in found if each[0] == "{" or "(" in each}
    )


def _fault(entry: polib.POEntry, plural_count: int) -> str | None:
    english = entry.msgid_plural or entry.msgid
    forms = list(entry.msgstr_plural.values()) if entry.msgid_plural else [entry.msgstr]
    is_formatted = "%(" in english or "%%" in english or "%s" in english
    wanted = _placeholders(f"{entry.msgid} {english}", is_formatted=is_formatted)
    if not all(form.strip() for form in forms):
        return "is not translated"
    if entry.fuzzy:
        return "is marked as fuzzy"
    if entry.msgid_plural and sorted(entry.msgstr_plural) != list(range(plural_count)):
        return f"needs {plural_count} plural forms"
    if any(_placeholders(form, is_formatted=is_formatted) != wanted for form in forms):
        return "has other placeholders than the English"
    if any(Counter(TAG.findall(form)) != Counter(TAG.findall(english)) for form in forms):
        return "has other HTML tags than the English"
    return None


def problems(language: str, messages: list[polib.POEntry], folder: Path = LOCALE) -> Iterator[str]:
    path = path_of(language, folder)
    if not path.exists():
        yield f"{path}: The catalogue is missing."
        return
    catalogue = polib.pofile(path)
    entries = {key_of(entry): entry for entry in catalogue if not entry.obsolete}
    for message in messages:
        entry = entries.pop(key_of(message), None)
        if entry is None:
            yield f"{path}: “{message.msgid}” is in the source, but not in the catalogue."
        elif fault := _fault(entry, PLURAL_FORMS[language][0]):
            yield f"{path}:{entry.linenum}: “{entry.msgid}” {fault}."
    for entry in entries.values():
        yield f"{path}:{entry.linenum}: “{entry.msgid}” is no longer in the source."
    if catalogue.metadata != metadata(language):
        yield f"{path}: The header has been changed."
    compiled = path.with_suffix(".mo")
    if not compiled.exists() or compiled.read_bytes() != catalogue.to_binary():
        yield f"{compiled}: It was not compiled from today's catalogue."


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="change nothing")
    options = parser.parse_args()
    if not shutil.which("xgettext"):
        sys.exit("GNU gettext is needed to find the messages. On Debian: apt install gettext")
    messages = extract()
    if not options.check:
        for language in PLURAL_FORMS:
            update(language, messages)
    found = [problem for language in PLURAL_FORMS for problem in problems(language, messages)]
    if found:
        print(*found, sep="\n")
        sys.exit(f"Problems: {len(found)}. Mend the .po files and run `make translations`.")


if __name__ == "__main__":
    main()
