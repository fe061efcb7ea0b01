"""Start the `ge06` named on the command line and do what its first user does."""

import gzip
import re
import subprocess
import sys
from collections.abc import Iterable
from threading import Timer
from urllib.error import HTTPError
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

PATIENCE_SECONDS = 120
PASSWORD = "a passphrase for one run"
NOTICE_TYPES = ["G11", "G12", "G13", "G14"]
MOST_BYTES = 200_000
#: What the map's script loads. The tiles are the four around the example drafts.
MAP_FILES = ["leaflet/leaflet.js", "leaflet/leaflet.css", "ge06/map/ground.js"]
MAP_TILES = [f"/map/9/{column}/{row}/" for column in (133, 134) for row in (89, 90)]
STATIC_FILE = r'(?:href|src)="(/static/[^"]+)"'
HEADING = r"<h1[^>]*>([^<]+)"

browser = build_opener(HTTPCookieProcessor(), ProxyHandler({}))


def fetch(url: str, form: dict[str, str] | None = None) -> str:
    try:
        with browser.open(url, urlencode(form).encode() if form else None) as response:
            return str(response.read().decode(errors="replace"))
    except HTTPError as error:
        sys.exit(f"{error.url} answered {error.code}.")


def find(pattern: str, page: str, what: str) -> list[str]:
    return re.findall(pattern, page) or sys.exit(f"Found no {what} in:\n{page}")


def setup_link(output: Iterable[str]) -> str:
    for line in output:
        if link := re.search(r"http://\S+/setup/\S+", line):
            return link[0]
    sys.exit("The server stopped without printing a setup link.")


def compressed(url: str) -> bytes:
    with browser.open(Request(url, headers={"Accept-Encoding": "gzip"})) as response:
        return bytes(response.read())


def first_load_bytes(editor: str) -> int:
    page = compressed(editor)
    files = set(find(STATIC_FILE, gzip.decompress(page).decode(), "static file"))
    folder = find(r"/static/\w+/", min(files), "fingerprint")[0]
    paths = {*files, *(folder + name for name in MAP_FILES), *MAP_TILES}
    return len(page) + sum(len(compressed(urljoin(editor, path))) for path in paths)


def check_french(link: str) -> None:
    """Django's own texts would be French without our catalogue, so this looks at one of ours."""
    with browser.open(Request(link, headers={"Accept-Language": "fr"})) as response:
        page = response.read().decode()
    find('<html lang="fr"', page, "French page")
    if find(HEADING, page, "heading") == find(HEADING, fetch(link), "heading"):
        sys.exit("The heading is not translated. Is the French catalogue in the wheel?")


def set_up(link: str) -> None:
    check_french(link)
    page = fetch(link)
    static_files = find(STATIC_FILE, page, "static file")
    for path in static_files:
        fetch(urljoin(link, path))

    token = find(r'name="csrfmiddlewaretoken" value="(\w+)"', page, "CSRF token")[0]
    form = {
        "csrfmiddlewaretoken": token,
        "symbol": "SUI",
        "name": "Owner",
        "email": "owner@example.org",
        "password1": PASSWORD,
        "password2": PASSWORD,
        "examples": "on",
    }
    drafts = set(find(r'href="(/SUI/drafts/\d+/)"', fetch(link, form), "example draft"))
    if len(drafts) != len(NOTICE_TYPES):
        sys.exit(f"Expected a draft of each of {NOTICE_TYPES}, found {sorted(drafts)}.")
    largest = max(first_load_bytes(urljoin(link, path)) for path in drafts)
    if largest > MOST_BYTES:
        sys.exit(f"An editor's first load is {largest} bytes, which is more than {MOST_BYTES}.")
    print(f"The largest first load of an editor is {largest} bytes.")
    print(f"Served {len(static_files)} static files and {len(drafts)} example drafts.")


def main(ge06: str) -> None:
    command = [ge06, "serve", "--host", "127.0.0.1", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        # Killing a server that hangs also ends whatever read is waiting for it.
        watchdog = Timer(PATIENCE_SECONDS, server.kill)
        watchdog.start()
        try:
            set_up(setup_link(server.stdout or []))
        finally:
            watchdog.cancel()
            server.terminate()


if __name__ == "__main__":
    main(sys.argv[1])
