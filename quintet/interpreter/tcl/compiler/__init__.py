"""Compiles procedures, loops and often-run scripts to Python's syntax tree."""
