"""Tengo's values, operators, builtins and standard modules."""
