import json

import pytest
from django.utils import translation

from notices.ge06.messages import Message, _, grouped, joined, ngettext
from notices.ge06.values.text import Text


@pytest.fixture(autouse=True)
def _english():
    with translation.override("en"):
        yield


def days(count):
    return ngettext("%(count)s day", "%(count)s days", count)


def test_english_has_a_singular_and_a_plural():
    assert [str(days(count)) for count in (0, 1, 2)] == ["0 days", "1 day", "2 days"]
    assert str(Text(1).expected()) == "text of up to 1 character"


@pytest.mark.parametrize(
    ("language", "counts"),
    [("fr", [1, 3]), ("es", [1, 3]), ("ru", [21, 3, 5]), ("ar", [1, 3, 11])],
)
def test_the_number_chooses_the_form(language, counts):
    with translation.override(language):
        forms = {str(days(count)).replace(str(count), "") for count in counts}
    assert len(forms) == len(counts)
    assert not forms & {" day", " days"}


def test_a_stored_plural_keeps_both_templates_and_its_number():
    message = joined([_("Created"), days(21)])
    assert Message.from_json(json.loads(json.dumps(message.to_json()))) == message


def test_a_message_stored_by_the_release_still_reads():
    stored = ["%(0)s %(1)s", {"0": ["%(count)s days", {"count": 3}], "1": "later"}]
    assert str(Message.from_json(stored)) == "3 days later"
    assert Message.from_json(stored).to_json() == stored


def test_english_groups_thousands_with_commas():
    numbers = (0, 999, 1000, 25_034_002)
    assert [str(grouped(number)) for number in numbers] == ["0", "999", "1,000", "25,034,002"]


@pytest.mark.parametrize("language", ["fr", "es", "ru", "ar"])
def test_no_other_language_groups_thousands_with_a_decimal_sign(language):
    with translation.override(language):
        assert not {",", "."} & set(str(grouped(10_000)))
