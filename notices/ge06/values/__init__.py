"""Kinds of value. Each understands what people type and gives the one form that is written."""
