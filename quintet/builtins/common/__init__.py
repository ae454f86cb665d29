"""Routines on numbers, text, dates and files that several languages share."""
