"""Turns source text into running Python code. Each language has a folder; the rest is shared."""
