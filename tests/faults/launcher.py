"""Run `ge06` with a trap on its SQL, which a test sets through a file in the data folder.

The file holds `kill` or `wait`, and a pattern. The trap springs once, just after the first
statement that matches.
"""

import os
import re
import signal
import time
from pathlib import Path

from django.db.backends.signals import connection_created

from ge06site.cli import main

FOLDER = Path(os.environ.get("GE06_DATA_DIR", ""))


def trap(execute, sql, parameters, many, context):
    result = execute(sql, parameters, many, context)
    if (FOLDER / "trap").exists():
        action, pattern = (FOLDER / "trap").read_text().split(" ", 1)
        if re.match(pattern, sql):
            (FOLDER / "trap").rename(FOLDER / "sprung")
            if action == "kill":
                os.kill(os.getpid(), signal.SIGKILL)
            while (FOLDER / "sprung").exists():
                time.sleep(0.02)
    return result


def watch(connection, **_others):
    connection.execute_wrappers[:] = [trap]


if __name__ == "__main__":
    connection_created.connect(watch)
    main()
