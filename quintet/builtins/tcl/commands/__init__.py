"""Tcl's builtin commands, by topic."""
