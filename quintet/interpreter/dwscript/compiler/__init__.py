"""The compiler: from the checked tree to Python's syntax tree."""
