"""The cast: an owner and a teammate in Switzerland's administration, an outsider in France's."""

import pytest
from django.test import Client
from django.utils import translation

from notices.models import Administration, Role, User
from tests.helpers import PASSWORD, example
from tests.identity_provider import IdentityProvider
from tests.terrain_source import TerrainSource

#: These start a browser, servers or other processes, or commit from several threads.
SLOW = (
    "tests/operations/test_many_hands.py",
    "tests/browser/",
    "tests/faults/",
    "tests/operations/test_concurrency.py",
    "tests/site/test_backup.py",
    "tests/site/test_commands.py",
    "tests/site/test_earlier_outcomes.py",
    "tests/site/test_settings.py",
)


def pytest_itemcollected(item):
    if item.nodeid.startswith(SLOW):
        item.add_marker(pytest.mark.slow)


@pytest.fixture(autouse=True)
def back_to_english():
    """A request leaves its language active in the thread."""
    yield
    translation.deactivate()


@pytest.fixture
def enrol(db):
    def enrol(name, role, symbol="SUI"):
        administration, _ = Administration.objects.get_or_create(symbol=symbol)
        user = User(name=name, email=f"{name.lower()}@example.org")
        user.set_password(PASSWORD)
        user.save()
        return administration.members.create(user=user, role=role)

    return enrol


@pytest.fixture
def owner(enrol):
    return enrol("Owner", Role.MANAGER)


@pytest.fixture
def teammate(enrol):
    return enrol("Teammate", Role.DRAFTER)


@pytest.fixture
def outsider(enrol):
    return enrol("Outsider", Role.MANAGER, "F")


@pytest.fixture
def visit():
    """A client that is logged in as a member."""

    def visit(member, **options):
        client = Client(**options)
        client.force_login(member.user)
        return client

    return visit


@pytest.fixture
def web(visit, owner):
    return visit(owner)


@pytest.fixture
def draft(owner):
    """A complete G12 under No. 5.1.3."""
    return example(owner, "G12")


@pytest.fixture
def terrain_source(settings, monkeypatch):
    """Switches fetching on, from a server of made-up tiles."""
    monkeypatch.setenv("no_proxy", "*")
    with TerrainSource() as source:
        settings.GE06_TERRAIN_SOURCE = source.address
        yield source


@pytest.fixture
def provider(settings, monkeypatch):
    """Switches single sign-on on."""
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
    provider = IdentityProvider()
    provider.register(settings, "http://testserver")
    yield provider
    provider.stop()
