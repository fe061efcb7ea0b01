"""Spreadsheets to notices and back, without Django."""
