"""`ge06 validate` against a process that only splits the same lines."""

import subprocess
import sys
from pathlib import Path
from statistics import mean, median
from tempfile import TemporaryDirectory

from .measuring import finish, mixed_file, process_seconds, ratio, tell, validating

ONE_NOTICE = Path(__file__).parents[2] / "examples" / "g12.txt"
SPLITTING = """import sys
for line in open(sys.argv[1], encoding="latin-1"):
    line.split("=", 1)
"""
# From a small parent, since a child's peak starts at the size of the process that forks it.
PEAK = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1000)
"""


def main(folder):
    small, large = folder / "small.txt", folder / "large.txt"
    tell("validate: size of 10,000 notices", small.write_bytes(mixed_file(10_000)) / 1e6, "MB")
    large.write_bytes(mixed_file(50_000))
    # The shorter the command, the more runs, so that each sees as much of the machine's drift.
    commands = [
        [[sys.executable, "-c", SPLITTING, small]] * 10,
        [validating(small)] * 2,
        [validating(large)],
    ]
    rounds = [[mean(map(process_seconds, runs)) for runs in commands] for _ in range(7)]
    splitting, ten, fifty = zip(*rounds, strict=True)
    tell("  splitting its lines", median(splitting), "s")
    tell("  validating it", median(ten), "s")
    tell("  ratio", ratio(ten, splitting), "x", at_most=12)
    tell("  50,000 notices against 10,000", ratio(fifty, ten), "x", at_most=5.5)
    peak = subprocess.check_output([sys.executable, "-c", PEAK, *validating(large)])
    tell("  peak memory for 50,000", int(peak), "MB", at_most=500)


def single_notice():
    commands = [[sys.executable, "-c", "pass"], validating(ONE_NOTICE)]
    rounds = [[process_seconds(command) for command in commands] for _ in range(21)]
    bare, one = zip(*rounds, strict=True)
    times = f"{median(one) * 1000:.0f} / {median(bare) * 1000:.0f} ms"
    tell(f"  one notice against a bare Python: {times}", ratio(one, bare), "x")


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        main(Path(name))
    single_notice()
    finish()
