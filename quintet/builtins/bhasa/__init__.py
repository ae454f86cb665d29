"""Bhasa's values, operators and builtins."""
