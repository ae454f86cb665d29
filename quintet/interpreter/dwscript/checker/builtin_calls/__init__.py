"""Calls of the builtins whose code depends on their arguments."""
