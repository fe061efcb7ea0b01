import pytest

from tests.helpers import example_bytes, text_of, upload


def check(web, content):
    return web.post("/SUI/check/", {"file": upload("notices.txt", content)})


def test_a_finding_stands_beside_its_line(web):
    page = check(web, example_bytes("G11").replace(b"t_polar=H", b"t_polar=<Q>"))
    (line,) = [line for line in page.context["lines"] if line.findings]
    assert (line.text, line.findings[0].key) == ("t_polar=<Q>", "t_polar")
    assert "t_polar=&lt;Q&gt;" in page.text


def test_a_valid_file_is_shown_whole(web):
    page = check(web, example_bytes("G13"))
    assert "No errors" in text_of(page)
    assert [line.text for line in page.context["lines"]] == example_bytes(
        "G13"
    ).decode().splitlines()


def test_a_long_file_is_shown_around_its_findings(web):
    page = check(web, b"\n" * 1000 + example_bytes("G11").replace(b"t_polar=H", b"t_polar=Q"))
    assert len(page.context["lines"]) == 5


@pytest.mark.parametrize("content", [b"\x00\xff" * 50, b"PK\x03\x04", b"<HEAD>"])
def test_any_bytes_give_findings(web, content):
    assert "Has errors" in text_of(check(web, content))
