"""Finds the Tcl libraries that are installed on the machine, and loads packages and commands from them."""
