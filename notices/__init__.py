"""GE06 Notices: the Django app and, below it, the packages that need no Django."""
