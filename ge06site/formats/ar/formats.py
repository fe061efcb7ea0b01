from ..iso import *  # noqa: F403 - Django wants a module for each language
