"""Values, builtins and output. Each language has a folder; the rest is shared."""
