"""Commands that need no database. They start without Django, which halves their run time."""

#: Each is a module here with `add_arguments(parser)` and `run(options)`.
COMMANDS = ("validate", "convert", "heights")
