"""The `ge06` command, which is also manage.py."""

import os
import sys

from notices.commandline import COMMANDS

OVERVIEW = """\
usage: ge06 COMMAND [options]

  serve      start the web service
  validate   check notice files
  convert    turn notice files and spreadsheets into one another
  heights    work out effective antenna heights from terrain

  addadministration   add an administration and invite its first manager
  resetpassword       print a link that sets a new password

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

        sys.exit(run(name, arguments))
    else:
        from django.core.management import execute_from_command_line

        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ge06site.settings")
        execute_from_command_line(sys.argv)
