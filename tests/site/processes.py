"""Run `ge06` as an operator does: in a process of its own, with only the variables given."""

import os
import subprocess
import sys

from tests.helpers import ROOT

GE06 = [sys.executable, str(ROOT / "manage.py")]


def environment(folder, **variables):
    ours = ("GE06_", "DATABASE_URL", "DJANGO_")
    others = {name: text for name, text in os.environ.items() if not name.startswith(ours)}
    return others | {"GE06_DATA_DIR": str(folder), "GE06_TERRAIN_SOURCE": "off"} | variables


def run(command, folder, **variables):
    options = {"capture_output": True, "text": True, "timeout": 120, "cwd": ROOT}
    return subprocess.run(command, env=environment(folder, **variables), check=False, **options)


def ge06(folder, *arguments, **variables):
    return run([*GE06, *map(str, arguments)], folder, **variables)
