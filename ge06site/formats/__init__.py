"""Django looks here for each language's formats. All are the same: see `iso`."""
