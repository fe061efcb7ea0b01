"""The application for a WSGI server: ge06site.wsgi:application."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ge06site.settings")
application = get_wsgi_application()
