import gzip

import brotli
import pytest
from django.templatetags.static import static

from ge06site.environment import fingerprint
from tests.helpers import ROOT, example, export

pytestmark = pytest.mark.django_db
UNPACK = {"br": brotli.decompress, "gzip": gzip.decompress, None: bytes}


@pytest.mark.parametrize(
    ("accepted", "used"),
    [("gzip, br", "br"), ("gzip", "gzip"), ("br;q=0, gzip;q=0.5", "gzip"), ("", None)],
)
def test_a_static_file_comes_in_an_encoding_that_the_browser_accepts(client, accepted, used):
    response = client.get(static("ge06/site.css"), headers={"Accept-Encoding": accepted})
    content = response.getvalue()
    assert response.get("Content-Encoding") == used
    assert UNPACK[used](content) == (ROOT / "static/ge06/site.css").read_bytes()
    assert int(response["Content-Length"]) == len(content)
    assert response["Vary"] == "Accept-Encoding"
    assert response["Cache-Control"] == "max-age=31536000, public"


def test_a_changed_static_file_changes_the_fingerprint(tmp_path):
    (tmp_path / "site.css").write_text("a")
    before = fingerprint(tmp_path, ["django"])
    assert fingerprint(tmp_path, ["django"]) == before
    (tmp_path / "site.css").write_text("b")
    assert fingerprint(tmp_path, ["django"]) != before


def test_a_page_is_compressed(web, owner):
    response = web.get(owner.url("drafts"), headers={"Accept-Encoding": "gzip"})
    assert b"</html>" in gzip.decompress(response.content)


def test_a_download_keeps_its_bytes_and_its_length(web, owner):
    url = owner.url("submission-file", export(owner, example(owner, "G11")).number)
    response = web.get(url, headers={"Accept-Encoding": "gzip, br"})
    content = response.getvalue()
    assert content.startswith(b"<HEAD>")
    assert int(response["Content-Length"]) == len(content)
