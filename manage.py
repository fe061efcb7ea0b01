#!/usr/bin/env python
"""The same as the `ge06` command."""

from ge06site.cli import main

if __name__ == "__main__":
    main()
