import os
import tempfile

_folder = tempfile.TemporaryDirectory(prefix="ge06-tests-")
for _name in [name for name in os.environ if name.startswith("GE06_")]:
    del os.environ[_name]
os.environ["GE06_DATA_DIR"] = _folder.name
# For the commands that tests start. It outranks the developer's other locale variables.
os.environ["LANGUAGE"] = "en"
# No test may reach the public source. The `terrain_source` fixture gives one on the loopback.
os.environ["GE06_TERRAIN_SOURCE"] = "off"

from ge06site.settings import *  # noqa: E402, F403
from ge06site.settings import DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, as in production: threads cannot take turns on a database in memory.
    DATABASES["default"]["TEST"] = {"NAME": f"{_folder.name}/test.sqlite3"}
DATABASES["default"]["CONN_MAX_AGE"] = 0
