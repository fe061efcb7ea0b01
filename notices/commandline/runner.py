"""Run one of the commands that need no database."""

import gc
import io
import os
import sys
from argparse import ArgumentParser
from importlib import import_module

from notices.ge06.messages import ExplainedError

from .common import COULD_NOT_RUN


def run(name: str, arguments: list[str]) -> int:
    command = import_module(f"notices.commandline.{name}")
    parser = ArgumentParser(prog=f"ge06 {name}", description=command.__doc__)
    command.add_arguments(parser)
    # Notices hold no cycles, so the collector's frequent rounds would find nothing.
    gc.set_threshold(100_000)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A console's code page may lack a character that a finding quotes.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        return int(command.run(parser.parse_args(arguments)))
    except ExplainedError as error:
        print(f"{parser.prog}: {error.message}", file=sys.stderr)
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python would complain again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return COULD_NOT_RUN
