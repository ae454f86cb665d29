"""What makes a snippet look like Tengo."""

from quintet.interpreter.frame.detection import Clue

CLUES = (
    Clue(r"\bimport\(\s*[\"`]", 6),
    Clue(r"\bfunc ?\([\w, .]*\)(?:\([\w, .]*\))? ?\{", 6),
    Clue(r"^\s*(?:for|if) [^\n{$]*\{", 3),
    Clue(r"^\s*\w+ ?:= ?[^;\n]*[^;\s]$", 2),
    Clue(r"\w ?:= ?\{", 3),
    Clue(r"\b(?:fmt|text|math|times|enum|os|json|rand)\.[a-z_0-9]+\(", 3),
    Clue(r"\b(?:is_[a-z_]+|type_name|immutable|splice|append|len|println|printf)\(", 2),
    Clue(r"\bundefined\b", 1),
    Clue(r"\w(?:\+\+|--)\s*(?:[;{}]|$)", 1),
)
