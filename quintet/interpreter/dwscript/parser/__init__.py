"""The parser, in layers: expressions, types, declarations, then statements."""
