"""Fuzz the parsers with Atheris: python -m tools.fuzz [--seconds N] [TARGET ...]

An input that breaks a promise of `tools.promises` is kept in .fuzz/TARGET/faults, once for each
place that fails. `promises.TARGETS[name].check(content)` repeats it.
"""

import logging
import os
import subprocess
import sys
import traceback
from argparse import SUPPRESS, ArgumentParser
from hashlib import sha256
from importlib import import_module
from pathlib import Path

import django

FOLDER = Path(__file__).parents[1] / ".fuzz"
NAMES = ["notices", "values", "patterns", "terrain", "sheets"]
HANG_SECONDS = 20


def fuzz(name: str, seconds: int) -> None:
    """Never returns: libFuzzer ends the process."""
    atheris = import_module("atheris")
    os.environ |= {"DJANGO_SETTINGS_MODULE": "ge06site.settings", "GE06_DATA_DIR": str(FOLDER)}
    with atheris.instrument_imports(include=["notices"]):
        django.setup()
        target = import_module("tools.promises").TARGETS[name]
    logging.disable(logging.WARNING)  # GDAL remarks on every damaged file
    corpus, faults = FOLDER / name / "corpus", FOLDER / name / "faults"
    for folder in (corpus, faults):
        folder.mkdir(parents=True, exist_ok=True)
    for seed in target.seeds():
        (corpus / sha256(seed).hexdigest()).write_bytes(seed)

    def attempt(content: bytes) -> None:
        try:
            target.check(content)
        except Exception as error:  # noqa: BLE001 - one fault must not hide the next
            frame = traceback.extract_tb(error.__traceback__)[-1]
            kept = faults / f"{type(error).__name__}-{Path(frame.filename).stem}-{frame.lineno}"
            if not kept.exists():
                kept.write_bytes(content)
                traceback.print_exc()

    options = [f"-max_total_time={seconds}", f"-timeout={HANG_SECONDS}", "-verbosity=0"]
    options += [f"-artifact_prefix={faults}/", "-print_final_stats=1", f"-max_len={target.longest}"]
    options += ["-entropic_scale_per_exec_time=1"]  # more turns for the inputs that run quickly
    atheris.Setup([sys.argv[0], str(corpus), *options], attempt)
    atheris.Fuzz()


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=", ".join(NAMES))
    parser.add_argument("--seconds", type=int, default=180, help="for each target")
    parser.add_argument("--in-this-process", help=SUPPRESS)
    options = parser.parse_args()
    if unknown := set(options.targets) - set(NAMES):
        parser.error(f"no such target: {', '.join(unknown)}")
    if options.in_this_process:
        fuzz(options.in_this_process, options.seconds)
    failed = False
    for name in options.targets or NAMES:
        print(f"Fuzzing {name} for {options.seconds} s", flush=True)
        command = ["-m", "tools.fuzz", f"--seconds={options.seconds}", f"--in-this-process={name}"]
        failed |= subprocess.call([sys.executable, *command]) != 0
        for fault in (FOLDER / name / "faults").glob("*"):
            print(f"Fault: {fault}", flush=True)
            failed = True
    return failed


if __name__ == "__main__":
    sys.exit(main())
