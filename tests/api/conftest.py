import pytest
from django.core.cache import cache

from tests.api.program import Program


@pytest.fixture(autouse=True)
def _no_earlier_wrong_tokens():
    cache.clear()


@pytest.fixture
def api(owner):
    return Program(owner)
