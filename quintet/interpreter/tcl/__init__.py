"""Tcl: parser, evaluator, compiler and editor."""
