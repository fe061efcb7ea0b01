"""`make bench`. Each module runs in a process of its own, and exits with 1 on a missed goal.

It has the real settings and a throwaway data folder, which a server that it starts shares.
"""

import os
import tempfile

import django

_folder = tempfile.TemporaryDirectory(prefix="ge06-bench-")
for _name in [name for name in os.environ if name.startswith("GE06_")]:
    del os.environ[_name]
os.environ["GE06_TERRAIN_SOURCE"] = "off"
os.environ.update(GE06_DATA_DIR=_folder.name, DJANGO_SETTINGS_MODULE="ge06site.settings")
# An installed package has its bytecode, and is not compiled at each start.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
django.setup()
