"""The application for a WSGI server: ge06site.wsgi:application."""

import gc
import os
import sys

from django.core.wsgi import get_wsgi_application

from notices.checks import check_environment

#: The status at which gunicorn gives up, instead of starting the worker again and again.
_CANNOT_BOOT = 3

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ge06site.settings")
application = get_wsgi_application()

# A WSGI server runs no system checks, and must not serve with a stand-in for a bad setting.
if problems := check_environment():
    print(*problems, sep="\n", file=sys.stderr)
    sys.exit(_CANNOT_BOOT)

# A full collection walks all of Django, and at the default pace every few saves wait for one.
gc.freeze()
gc.set_threshold(20_000)
