import pytest
from django.http import HttpResponse, JsonResponse
from django.utils import translation

from ge06site.direction import END, START, isolate_values, isolated, with_isolated_values


@pytest.mark.parametrize(
    "value",
    [
        "-53.0",
        "+27.8 dBW",
        "2026-11-01 09:30",
        "46°45′18″ N",
        "46.755, -7.63",
        "801–811 MHz",
        "120°",
        "10M0G7W",
        "G7W--",
        "e.r.p.",
        "1st@example.org",
    ],
)
def test_a_value_in_an_arabic_sentence_is_isolated_as_a_whole(value):
    assert isolated(f"القيمة «{value}».") == f"القيمة «{START}{value}{END}»."


@pytest.mark.parametrize("value", ["SUI-0001", "t_eff_hgt@azm120", "a@example.org", "12"])
def test_what_a_browser_shows_rightly_gets_no_marks(value):
    assert isolated(f"القيمة {value}.") == f"القيمة {value}."


@pytest.mark.parametrize(
    "markup",
    [
        '<input value="-53.0">',
        "<textarea>\n-53.0</textarea>",
        '<div hx-include="#notice > input" hx-trigger="every 4s"></div>',
        "<option>-53.0</option>",
        '<script type="application/json">[-53.0]</script>',
        "<pre>t_long=-0073748</pre>",
    ],
)
def test_what_is_posted_back_or_read_by_a_script_gets_no_marks(markup):
    assert with_isolated_values(markup) == markup


def test_text_stays_text_and_a_tooltip_is_isolated_too():
    page = with_isolated_values('<option value="-1" title="&quot;-2">&lt;b&gt; -3</option>')
    assert page == (
        f'<option value="-1" title="&quot;{START}-2{END}">&lt;b&gt; {START}-3{END}</option>'
    )


@pytest.mark.parametrize(
    ("language", "response", "expected"),
    [
        ("ar", HttpResponse("-53.0"), f"{START}-53.0{END}"),
        ("en", HttpResponse("-53.0"), "-53.0"),
        ("ar", HttpResponse("-53.0", content_type="text/plain"), "-53.0"),
        ("ar", JsonResponse({"a": "-53.0"}), '{"a": "-53.0"}'),
    ],
)
def test_only_a_page_that_runs_right_to_left_gets_marks(rf, language, response, expected):
    with translation.override(language):
        assert isolate_values(lambda request: response)(rf.get("/")).content.decode() == expected
