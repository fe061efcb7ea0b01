"""The Django project: settings, root URLs and the `ge06` command."""
