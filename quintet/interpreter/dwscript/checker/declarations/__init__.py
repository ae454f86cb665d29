"""Checks the declarations of types and routines. A script that declares none never loads these."""
