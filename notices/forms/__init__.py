"""The forms of the service."""
