"""Keep a small database of this release, its backup, and the file that it exports.

Run `python -m tools.release_fixture` before a release, and never for one that is out.
"""

import os
import sqlite3
import subprocess
import sys
import tomllib
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parent.parent
RELEASES = ROOT / "tests" / "data" / "releases"


def ge06(folder: str, *arguments: str) -> bytes:
    ours = ("GE06_", "DATABASE_URL", "DJANGO_")
    environment = {name: text for name, text in os.environ.items() if not name.startswith(ours)}
    environment["GE06_DATA_DIR"] = folder
    command = [sys.executable, "manage.py", *arguments, "--verbosity=0"]
    return subprocess.check_output(command, cwd=ROOT, env=environment)


def main() -> None:
    version = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    database, backup, export = (RELEASES / f"{version}.{e}" for e in ["sqlite3", "backup", "txt"])
    imports = "import sys; from tests.site.one_of_everything import export_examples, fill"
    RELEASES.mkdir(exist_ok=True)
    with TemporaryDirectory() as folder:
        ge06(folder, "migrate")
        ge06(folder, "shell", "-c", f"{imports}; fill()")
        ge06(folder, "backup", str(backup))
        database.unlink(missing_ok=True)
        with closing(sqlite3.connect(Path(folder, "notices.sqlite3"))) as source:
            # Most tables hold one row, so small pages make a much smaller file.
            source.execute("PRAGMA page_size = 1024")
            source.execute("VACUUM INTO ?", [str(database)])
        code = f"{imports}; sys.stdout.buffer.write(export_examples())"
        export.write_bytes(ge06(folder, "shell", "-c", code))
    print(*(path.relative_to(ROOT) for path in (database, backup, export)), sep="\n")


if __name__ == "__main__":
    main()
