"""The `ge06` command, which is also manage.py."""

import os
import sys

from notices.commandline import COMMANDS

from . import terminal_language

OVERVIEW = """\
usage: ge06 COMMAND [options]

  serve      start the web service
  validate   check notice files
  convert    turn notice files and spreadsheets into one another
  heights    work out effective antenna heights from terrain

  setuplink           print the link that creates the first account
  addadministration   add an administration and invite its first manager
  addtoken            print a token for the HTTP API
  resetpassword       print a link that sets a new password; with --new-owner,
                      first take the address away from whoever holds its account
  loginlink           print a link that logs someone in once, without a password
  untie               untie an account from its identity at the sign-on provider
  remind              mail each person what needs them today
  backup              write the whole database to one file
  restore             fill an empty database from such a file
  check               explain any bad setting

`ge06 COMMAND --help` explains each; `ge06 help` lists Django's commands too."""


def main() -> None:
    # Imports wait until the command is known: checking a file should not pay for Django.
    name, *arguments = sys.argv[1:] or ["--help"]
    if name == "help" and arguments and arguments[0] in COMMANDS:
        name, arguments = arguments[0], ["--help"]
    if name in {"--help", "-h"}:
        print(OVERVIEW)
    elif name in COMMANDS:
        from notices.commandline.runner import run

        terminal_language.translate_messages()
        sys.exit(run(name, arguments))
    else:
        _run_with_django()


def _run_with_django() -> None:
    from django.core.management import BaseCommand, ManagementUtility
    from django.db import OperationalError, ProgrammingError
    from django.utils.translation import activate
    from django.utils.translation import gettext as _

    from notices.commandline.common import COULD_NOT_RUN

    class InLocale(ManagementUtility):
        def fetch_command(self, subcommand: str) -> BaseCommand:
            # Django is set up by now, and the command's help is not yet translated.
            if self.settings_exception is None and (language := terminal_language.from_locale()):
                activate(language)
            return super().fetch_command(subcommand)

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ge06site.settings")
    try:
        InLocale(sys.argv).execute()
    except (OperationalError, ProgrammingError) as error:
        if "--traceback" in sys.argv:
            raise
        advice = _("Check DATABASE_URL and its server, and that `ge06 migrate` has been run.")
        print(_("The database cannot be used:"), error, advice, sep="\n", file=sys.stderr)
        sys.exit(COULD_NOT_RUN)
