"""What must hold for every response, whatever was typed."""

from html.parser import HTMLParser

#: Short enough for the shortest field. No page has an element or an attribute called zz.
MARKUP = "\"'><zz zz>"
TEXTS = {
    "controls": f"{MARKUP}</script><zz>%(zz)s\r\nZz:1\u202e\x1b\U0001f4e1",
    # Folding the case of the ligature makes it three letters.
    "long with NUL": f"{MARKUP}{'ﬃ' * 30}{'A' * 500}\x00",
}
POLICY = {
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "connect-src 'self'",
    "img-src 'self' data:",
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
}


class _Inspector(HTMLParser):
    def handle_starttag(self, tag, attrs):
        attributes = dict(attrs)
        assert "zz" not in {tag, *attributes}, self.get_starttag_text()
        # The policy would block these, so a page that has them is broken.
        assert tag != "style"
        assert not [name for name in attributes if name.startswith(("on", "hx-on", "style"))]
        assert tag != "script" or "src" in attributes or "json" in attributes["type"]


def inspect(response):
    where = response.request["PATH_INFO"], response.request.get("QUERY_STRING", "")[:60]
    assert response.status_code < 500, where
    assert set(response["Content-Security-Policy"].split("; ")) == POLICY, where
    assert response["X-Content-Type-Options"] == "nosniff", where
    assert all(value.isprintable() for value in response.headers.values()), where
    if response.streaming:
        assert response["Content-Disposition"].startswith("attachment;"), where
    else:
        _Inspector().feed(response.text)
    return response
