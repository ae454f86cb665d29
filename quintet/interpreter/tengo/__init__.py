"""Tengo's front end."""
