"""The notices to measure with, and how figures are taken and told."""

import subprocess
import sys
import time
from pathlib import Path
from random import Random
from statistics import median, quantiles

from notices.ge06 import write_file
from tests.plausible import sound_notices
from tests.strategies import ADMINISTRATION, CONTEXTS, TODAY

GE06 = [sys.executable, str(Path(__file__).parents[2] / "manage.py")]
#: Mostly additions, as in a real register; then a notice takes about a kilobyte.
_WEIGHTS = [{"ADD": 12, "MODIFY": 2}.get(context.action, 1) for context in CONTEXTS]
_missed = []


def mixed_file(count):
    """Sound notices of every type, provision, category and action. No two share a site."""
    random = Random(count)
    notices = sound_notices(random.choices(CONTEXTS, _WEIGHTS, k=count), random, prefix="BENCH")
    return write_file(notices, administration=ADMINISTRATION, sent=TODAY)


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def process_seconds(command):
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    return seconds(lambda: subprocess.run(command, check=True, **quiet))


def validating(path):
    return [*GE06, "validate", str(path), "--on", str(TODAY)]


def ratio(times, yardsticks):
    """Of each round by itself, so that a busy moment of the machine falls on both sides."""
    return median(one / other for one, other in zip(times, yardsticks, strict=True))


def percentile_95(times):
    return quantiles(times, n=20, method="inclusive")[-1]


def tell(what, figure, unit="", at_most=None):
    verdict = ""
    if at_most is not None:
        verdict = f"  at most {at_most}: {'met' if figure <= at_most else 'MISSED'}"
        _missed.extend([what] * (figure > at_most))
    decimals = 0 if isinstance(figure, int) else 2 if figure >= 1 else 3
    print(f"{what:<66}{figure:>9.{decimals}f} {unit:<3}{verdict}")


def finish():
    sys.exit(bool(_missed))
