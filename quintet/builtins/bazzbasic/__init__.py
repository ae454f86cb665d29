"""BazzBasic's values and builtins."""
