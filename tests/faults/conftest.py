import os
from contextlib import contextmanager
from urllib.parse import urlsplit
from uuid import uuid4

import psycopg
import pytest

from .service import Service


@contextmanager
def own_database():
    """Beside the suite's, if that is in PostgreSQL. Otherwise the server makes an SQLite file."""
    suite, name = os.environ.get("DATABASE_URL", ""), f"faults_{uuid4().hex}"
    if not suite.startswith("postgres"):
        yield ""
        return
    with psycopg.connect(suite, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(suite)._replace(path=f"/{name}").geturl()
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    """It starts with the four example drafts."""
    with own_database() as url, Service(tmp_path_factory.mktemp("service"), url) as service:
        yield service
