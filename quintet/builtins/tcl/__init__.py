"""Tcl's values, variables, namespaces and commands."""
