"""The jobs that builtins of different languages have in common, so that one can be found from another."""

from typing import Literal

Concept = Literal[
    # Input and output
    "print", "print_line", "read_line", "format",
    # Text
    "length", "upper", "lower", "trim", "trim_left", "trim_right", "split", "join", "replace", "find", "find_last",
    "contains", "starts_with", "ends_with", "substring", "repeat", "reverse", "compare", "pad_left", "pad_right",
    "char_code", "from_char_code", "regex_match", "regex_replace",
    # Types
    "to_string", "to_int", "to_float", "type_name",
    # Numbers
    "abs", "min", "max", "sqrt", "power", "round", "floor", "ceil", "sin", "cos", "tan", "log", "exp", "random",
    # Collections
    "append", "sort", "map", "filter", "range", "copy", "keys", "values", "has_key", "delete_key", "merge",
    # Encodings
    "json_encode", "json_decode", "base64_encode", "base64_decode", "hex_encode", "hex_decode", "sha256",
    # The world outside
    "read_file", "write_file", "append_file", "file_exists", "delete_file", "now", "format_time", "sleep",
    "run_command", "environment", "arguments", "exit",
]  # fmt: skip
