"""The HTTP API: a second door to the operations. docs/api.md describes it."""
