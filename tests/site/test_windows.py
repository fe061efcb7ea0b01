"""What Windows does differently, as far as another system can imitate it."""

import os
import socket
import subprocess
import sys
from unittest import mock

import pytest

from ge06site import environment
from notices.management.commands.serve import bound_sockets
from notices.operations.backup.archive import replacing
from tests.helpers import ROOT


@pytest.fixture
def forbidden(tmp_path, monkeypatch):
    """A folder that refuses new files while `os.access` calls it writable, as Windows does."""
    windows = mock.Mock(wraps=os, path=os.path, fspath=os.fspath)
    windows.name = "nt"
    refusals = [PermissionError(13, "Permission denied")] * 5
    windows.open = mock.Mock(side_effect=[*refusals, AssertionError("it tries on and on")])
    with monkeypatch.context() as patch:
        patch.setattr("tempfile._os", windows)
        patch.setattr("tempfile._O_TMPFILE_WORKS", False, raising=False)
        patch.setattr(os, "open", windows.open)
        yield tmp_path


def test_a_data_folder_that_refuses_files_is_explained(forbidden, monkeypatch):
    monkeypatch.setenv("GE06_DATA_DIR", str(forbidden))
    monkeypatch.setattr(environment, "PROBLEMS", {})
    environment.kept_secret_key()
    assert "Permission denied" in str(environment.PROBLEMS["GE06_DATA_DIR"])


def test_a_backup_into_such_a_folder_fails_at_once(forbidden):
    with pytest.raises(PermissionError), replacing(forbidden / "backup"):
        pass


def test_the_port_is_taken_exclusively_where_the_system_offers_that(monkeypatch):
    monkeypatch.setattr(socket, "SO_EXCLUSIVEADDRUSE", -5, raising=False)
    with mock.patch("socket.socket"):
        (listener,) = bound_sockets("127.0.0.1", 8000)
    assert listener.mock_calls == [
        mock.call.setsockopt(socket.SOL_SOCKET, -5, 1),
        mock.call.bind(("127.0.0.1", 8000)),
    ]


@pytest.mark.slow
def test_the_tests_are_collected_without_the_modules_of_unix():
    code = (
        "import sys, pytest; sys.modules.update(resource=None, fcntl=None, pwd=None, grp=None);"
        "sys.exit(pytest.main(['--collect-only', '-q', '-p', 'no:cacheprovider', 'tests/faults']))"
    )
    options = {"capture_output": True, "text": True, "cwd": ROOT}
    result = subprocess.run([sys.executable, "-c", code], check=False, **options)
    assert result.returncode == 0, result.stdout + result.stderr
