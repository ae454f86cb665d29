"""BazzBasic: lexer, parser, inference and compiler."""
