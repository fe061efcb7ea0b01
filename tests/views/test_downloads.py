import pytest

from notices.views.responses import download

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@pytest.mark.parametrize(
    ("name", "content_type"),
    [("a.xlsx", XLSX), ("a.csv", "text/csv"), ("a.html", "application/octet-stream")],
)
def test_every_download_says_what_it_is(name, content_type):
    assert download(b"", name)["Content-Type"] == content_type


def test_a_template_is_sent_as_a_workbook(web):
    assert web.get("/SUI/templates/G11.xlsx")["Content-Type"] == XLSX
