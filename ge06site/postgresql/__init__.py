"""The database engine for PostgreSQL. Django looks for its module `base`."""
