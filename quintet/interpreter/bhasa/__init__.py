"""Bhasa's front end."""
