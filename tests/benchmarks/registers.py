"""A register of 1,000 stations and one of 10,000, from the upload to the file, as a browser does.

Two other sizes can be given as arguments. Each size has a new server and an empty administration.
"""

import os
import re
import sys
import time
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from notices.operations import library
from notices.operations.imports import mappings, previews
from tests.french_register import ANSWERS, MAPPING, TILE, sloping_tile
from tests.registers import french_workbook, masts

from .measuring import GE06, finish, tell
from .service import Person, enrol, hidden, running
from .transfer import POLL_SECONDS

#: A cost for each row may be this much higher in the larger register: the machine is noisy.
GROWTH = 1.3
#: Below these, a figure is mostly noise.
LEAST_SECONDS, LEAST_MEGABYTES = 0.1, 10
LONGEST_STANDSTILL = 10


class Figures(NamedTuple):
    seconds: float
    cpu_seconds: float
    #: The server's peak during the step.
    megabytes: int
    #: The longest wait for a page, or for the next percentage.
    standstill: float


class Walk:
    def __init__(self, person, server):
        self.person, self.process = person, Path(f"/proc/{server.pid}")
        self.steps, self.news, self.idle_megabytes = {}, [], self.peak_megabytes()

    def cpu_seconds(self):
        user, system = (self.process / "stat").read_text().rpartition(")")[2].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

    def peak_megabytes(self):
        return int(re.search(r"VmHWM:\s*(\d+)", (self.process / "status").read_text())[1]) // 1000

    @contextmanager
    def step(self, name):
        (self.process / "clear_refs").write_text("5")  # the peak starts again
        before, self.news = self.cpu_seconds(), [time.perf_counter()]
        yield
        self.news.append(time.perf_counter())
        self.steps[name] = Figures(
            self.news[-1] - self.news[0],
            self.cpu_seconds() - before,
            self.peak_megabytes(),
            max(later - earlier for earlier, later in pairwise(self.news)),
        )
        figures = "{:.1f} s, {:.1f} s of CPU, {} MB, standstill {:.1f} s".format(*self.steps[name])
        print(f"    {name}: {figures}", flush=True)

    def ask(self, *request):
        """Waits on the progress page, if there is one."""
        (path, page), shown = self.person.ask(*request), None
        while "/jobs/" in path:
            if (percent := re.search(r'<progress[^>]* value="(\d+)"', page)[1]) != shown:
                shown = percent
                self.news.append(time.perf_counter())
            time.sleep(POLL_SECONDS)
            path, page = self.person.ask(path)
        return path, page


def remember_mapping(member):
    """As if the columns had been decided for an earlier, smaller edition."""
    sample = previews.upload(member, "register.xlsx", french_workbook(masts(1)))
    mappings.remember(sample, mappings.workbook_of(sample), MAPPING)


def walked(symbol, stations):
    print(f"  {stations:,} stations")
    member = enrol(f"engineer-{symbol}".lower(), symbol)
    library.add_tile(member.administration, TILE, sloping_tile())
    remember_mapping(member)
    file = "register.xlsx", french_workbook(masts(stations), other_bands=False)
    with running(lambda port: [*GE06, "serve", "--port", str(port)]) as (address, server):
        walk = Walk(Person(address, member), server)
        with walk.step("upload and preview"):
            path, page = walk.ask(f"/{symbol}/imports/", {}, file)
        with walk.step("confirmation"):
            path, page = walk.ask(f"{path}confirm/", {"attempt": hidden("attempt", page)})
        with walk.step("the page “What is missing”"):
            path, page = walk.ask(path)
        offers = re.findall(r'name="offer" value="([^"]*)"', page)
        with walk.step("its answer, with heights"):
            fields = [("seen", hidden("seen", page)), *ANSWERS.items()]
            path, page = walk.ask(path, fields + [("offer", offer) for offer in offers])
        assert "/export/" in path
        with walk.step("the export page"):
            path, page = walk.ask(path)
        with walk.step("export and download"):
            path, page = walk.ask(path, {"seen": hidden("seen", page)})
            content = walk.ask(f"{path}file/")[1]
        assert content.count("<NOTICE>\r\n") == 2 * stations
        with walk.step("the same workbook again"):
            walk.ask(f"/{symbol}/imports/", {}, file)
    again = member.administration.imports.latest("pk")
    assert again.rows.filter(verdict="unchanged").count() == 2 * stations
    return walk


def main(few=1_000, many=10_000):
    print(f"registers: {many:,} three-sector stations, against {few:,}")
    small, large = walked("SUI", few), walked("F", many)
    for name, after in large.steps.items():
        before = small.steps[name]
        print(f"  {name}")
        growth = after.cpu_seconds / max(before.cpu_seconds, LEAST_SECONDS) * few / many
        tell("    CPU time for each row", growth, "x", GROWTH)
        added = max(before.megabytes - small.idle_megabytes, LEAST_MEGABYTES)
        growth = (after.megabytes - large.idle_megabytes) / added * few / many
        tell("    memory above the idle server's, for each row", growth, "x", GROWTH)
        tell("    the longest standstill", after.standstill, "s", LONGEST_STANDSTILL)
    tell("  the server's peak memory", max(s.megabytes for s in large.steps.values()), "MB", 500)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
    finish()
