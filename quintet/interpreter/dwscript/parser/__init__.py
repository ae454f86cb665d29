"""The parser, in layers: expressions, then types and declarations, then statements."""
