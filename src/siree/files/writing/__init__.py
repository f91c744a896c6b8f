"""Writes networks and tables to files."""
