"""The system check that explains bad environment variables."""

from typing import Any

from django.conf import settings
from django.core.checks import Error


def check_environment(**_options: Any) -> list[Error]:
    return [
        Error(str(problem), obj=variable, id="ge06.E001")
        for variable, problem in settings.GE06_BAD_VARIABLES.items()
    ]
