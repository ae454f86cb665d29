"""Turns what people really copy, from a web page, a chat or another terminal, into code."""
