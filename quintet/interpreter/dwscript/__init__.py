"""DWScript: lexer, parser, type checker and compiler."""
