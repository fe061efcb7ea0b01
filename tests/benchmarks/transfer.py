"""Import and export of 10,000 notices as a browser does them, while a colleague edits."""

import os
import re
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

from notices.ge06.messages import Message
from notices.operations.drafts import create_draft
from tests.helpers import large_g12

from .measuring import GE06, finish, mixed_file, process_seconds, seconds, tell, validating
from .service import Person, enrol, hidden, running

#: As the progress page does.
POLL_SECONDS = 0.25


def wait(person, path, page):
    assert "<progress" in page
    while "/jobs/" in path:
        time.sleep(POLL_SECONDS)
        path, page = person.ask(path)
    return path, page


def main():
    member, other = enrol("engineer"), enrol("colleague", "F")
    draft = create_draft(other, large_g12("LARGE"), Message("Created"))
    file = Path(os.environ["GE06_DATA_DIR"]) / "mixed.txt"
    file.write_bytes(mixed_file(10_000))

    def validations():
        return [process_seconds(validating(file)) for _ in range(3)]

    def bring_in():
        path, page = wait(person, *person.ask("/SUI/imports/", {}, (file.name, file.read_bytes())))
        wait(person, *person.ask(f"{path}confirm/", {"attempt": hidden("attempt", page)}))

    def send_out():
        path, page = person.ask("/SUI/export/?all=1")
        path, page = wait(person, *person.ask(path, {"seen": hidden("seen", page)}))
        assert person.ask(f"{path}file/")[1].count("<NOTICE>\r\n") >= 10_000

    with running(lambda port: [*GE06, "serve", "--port", str(port)]) as (address, server):
        person, colleague = Person(address, member), Person(address, other)
        colleague.open(draft)
        print("transfer: 10,000 notices, against validating them")
        for name, work in [("import, from upload to confirmed", bring_in), ("export", send_out)]:
            before = validations()
            with ThreadPoolExecutor(1) as pool:
                taken, saves = pool.submit(seconds, work), []
                while not taken.done():
                    saves.append(colleague.type("t_site_name", f"{name[:6]} {len(saves)}"))
                    time.sleep(1)
            # On both sides of the work, since a shared machine's speed drifts.
            validation = median(before + validations())
            times = f"{taken.result():.1f} / {validation:.1f} s"
            tell(f"  {name}: {times}", taken.result() / validation, "x", at_most=4)
            tell(f"    the slowest of a colleague's {len(saves)} saves", max(saves), "s")
        status = Path(f"/proc/{server.pid}/status").read_text()
    tell(
        "  the server's peak memory",
        int(re.search(r"VmHWM:\s*(\d+)", status)[1]) // 1000,
        "MB",
        500,
    )


if __name__ == "__main__":
    main()
    finish()
