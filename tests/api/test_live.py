"""The manual's script, and schemathesis, against a live server."""

import os
import re
import subprocess
import sys
from datetime import date

import pytest

from notices.ge06 import validate
from notices.models import Draft
from tests.api.test_access import ROUTES
from tests.helpers import ROOT
from tests.views.routes import furnish

pytestmark = pytest.mark.slow
CHECKS = [
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_schema_conformance",
]


def python(folder, *arguments, **variables):
    environment = os.environ | {"no_proxy": "*", "NO_PROXY": "*"} | variables
    done = subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_manuals_script_goes_from_a_row_to_a_file(live_server, api, tmp_path):
    (script,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/api.md").read_text("utf-8"), re.S)
    (tmp_path / "notify.py").write_text(script, "utf-8")
    for _run in range(2):
        python(tmp_path, "-S", "notify.py", live_server.url, "SUI", TOKEN=api.token)
    content = (tmp_path / "PMR-0042.txt").read_bytes()
    assert validate(content, on=date.today()).is_valid
    assert b"t_pwr_dbw=+10.0" in content
    assert Draft.objects.count() == 1


def test_no_generated_request_gets_an_answer_outside_the_description(
    live_server, owner, api, tmp_path
):
    objects = furnish(owner)
    # Real keys most of the time, so that requests get further than "not found".
    keys = sorted({objects[kind] for kind in ("draft", "import", "job", "submission")})
    (tmp_path / "schemathesis.toml").write_text(f"""
        [dictionaries.keys]
        values = {keys}
        [parameters]
        "path.symbol" = "SUI"
        "path.id" = {{ dictionary = "keys", probability = 0.8 }}
        "path.number" = {{ dictionary = "keys", probability = 0.8 }}
    """)
    report = python(
        tmp_path,
        *("-m", "schemathesis.cli", "run", f"{live_server.url}/api/v1/openapi.json"),
        *("--header", f"Authorization: Bearer {api.token}", "--checks", ",".join(CHECKS)),
        *("--seed=6", "--max-examples=10", "--phases=examples,fuzzing"),
        *("--generation-database=none", "--suppress-health-check=all", "--no-shrink"),
    )
    assert f"Tested: {len(ROUTES)}" in report, report
    assert Draft.objects.count() > 2
