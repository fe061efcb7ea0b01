import ctypes
import platform
import socket
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import CommandError, call_command
from django.core.servers.basehttp import get_internal_wsgi_application
from django.db import connection
from django.urls import reverse
from django.utils.translation import gettext as _
from waitress.adjustments import Adjustments
from waitress.server import create_server

from notices.ge06 import limits
from notices.management import base
from notices.models import User
from notices.operations.backup import upgrade
from notices.operations.first_account import setup_token

EVERY_ADDRESS = {"0.0.0.0", "::"}
_M_ARENA_MAX = -8


def _share_freed_memory() -> None:
    """glibc keeps what a thread frees for that thread alone: 25 MB each, after a large query."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def bound_sockets(host: str, port: int) -> list[socket.socket]:
    """Waitress would bind with SO_REUSEADDR, which on Windows lets two servers share a port."""
    option = getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_REUSEADDR)
    addresses: list[Any] = Adjustments(host=host, port=port).listen
    sockets = []
    for family, kind, protocol, address in addresses:
        listener = socket.socket(family, kind, protocol)
        listener.setsockopt(socket.SOL_SOCKET, option, 1)
        if family == socket.AF_INET6:
            listener.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 1)
        listener.bind(address)
        sockets.append(listener)
    return sockets


class Command(base.Command):
    help = _("Bring the database up to date and start the web service.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help=_("0.0.0.0 admits other machines"))
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *_arguments: Any, host: str, port: int, **_options: Any) -> None:
        if copy := upgrade.prepare():
            self.stdout.write(
                _("Copied the database to %(path)s before its upgrade.") % {"path": copy}
            )
        call_command("migrate", verbosity=0, interactive=False)
        if not settings.GE06_URL:
            settings.ALLOWED_HOSTS.append("*" if host in EVERY_ADDRESS else host)
        _share_freed_memory()
        try:
            server = create_server(
                get_internal_wsgi_application(),
                sockets=bound_sockets(host, port),
                threads=8,
                max_request_body_size=2 * limits.FILE_BYTES,
                # Django decides, by its own settings, whether to believe a proxy.
                clear_untrusted_proxy_headers=False,
            )
        except (OSError, ValueError) as error:
            problem = _("Cannot listen on %(host)s:%(port)s (%(cause)s). Try another --port.")
            values = {"host": host, "port": port, "cause": error}
            raise CommandError(problem % values, returncode=2) from error
        shown = "localhost" if host in EVERY_ADDRESS else f"[{host}]" if ":" in host else host
        self._greet(
            settings.GE06_URL or f"http://{shown}:{getattr(server, 'effective_port', port)}"
        )
        server.run()

    def _greet(self, address: str) -> None:
        self.stdout.write(_("GE06 Notices runs at %(url)s/ (Ctrl+C stops it).") % {"url": address})
        self.stdout.write(_("Database: %(name)s") % {"name": connection.settings_dict["NAME"]})
        if not User.objects.exists():
            link = address + reverse("setup", args=[setup_token()])
            self.stdout.write(_("Create the first account here; the link works once:"))
            self.stdout.write(f"\n    {link}\n\n")
        self.stdout.flush()
        connection.close()
