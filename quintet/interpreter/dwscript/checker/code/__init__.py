"""Checks expressions and statements."""
