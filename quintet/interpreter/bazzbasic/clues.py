"""What makes a snippet look like BazzBasic."""

from quintet.interpreter.frame.detection import Clue

CLUES = (
    Clue(r"(?i)^[ \t]*(?:LET|DIM)[ \t]+\w+[$#]", 8),
    Clue(r"(?i)\bFN[ \t]+\w+\$\(", 8),
    Clue(r"(?i)\bFOR[ \t]+\w+\$[ \t]*=.*\bTO\b", 8),
    Clue(r"(?i)\bGO(?:TO|SUB)[ \t]+(?:\[|\w+[$#])", 6),
    Clue(r"(?i)\bFSTRING\(", 6),
    Clue(r"(?i)^[ \t]*(?:WEND|END[ \t]?IF|END[ \t]+DEF)[ \t]*(?:'.*)?$", 4),
    Clue(r"(?i)^[ \t]*(?:PRINT|INPUT|LINE INPUT)[ \t]+(?:[\"\d-]|\w+[$#(])", 4),
    Clue(r"^[ \t]*(?:PRINT|REM|CLS|COLOR|LOCATE|SLEEP|INCLUDE|NEXT)\b", 3),
    Clue(r"^[ \t]*\w+\$(?:\(.*\))?[ \t]*[-+*/]?=", 4),
    Clue(r"(?i)^[ \t]*(?:IF|WHILE)\b[^\"'\n]*\b[a-z]\w*[$#][ \t(]", 3),
    Clue(r"\b(?:UCASE|LCASE|MID|INSTR|LEN|RND|SQR|CHR|VAL|STR|HASKEY)\(", 2),
    Clue(r"^[ \t]*\[[\w:-]+\][ \t]*(?:'.*)?$", 1),
    Clue(r"^[ \t]*' [^'\n]*$", 1),
    Clue(r"^[^\"'\n]*(?::=|\{[ \t]*$)", -4),
)
