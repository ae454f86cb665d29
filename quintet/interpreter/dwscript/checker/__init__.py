"""The type checker: from the syntax tree to the checked tree."""
