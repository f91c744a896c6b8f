"""Formats that declare their own structure, one to a file."""
