"""How a builtin is declared, checked, and bound to a running program."""
