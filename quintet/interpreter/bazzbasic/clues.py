"""What makes a snippet look like BazzBasic."""

from quintet.interpreter.frame.detection import Clue

_GRAPHICS = (
    r"SCREEN(?:LOCK)?|FULLSCREEN|VSYNC|PSET|CIRCLE|PAINT|DRAWSTRING|LOAD(?:FONT|SHEET)|SAVESCREEN|PADRUMBLE|MOUSE(?:HIDE|SHOW)"
    r"|(?:DRAW|MOVE|ROTATE|SCALE|SHOW|HIDE|REMOVE)SHAPE|SOUND(?:ONCE|ONCEWAIT|REPEAT|STOP|STOPALL)"
)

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
    # Other BASICs, whose programs deserve this language's errors.
    Clue(r"(?i)^[ \t]*\d+[ \t]+(?:PRINT|REM|LET|FOR|GOTO|GOSUB|INPUT|CLS|DIM|IF|END)\b", 8),
    Clue(r"(?i)^[ \t]*FOR[ \t]+\w+%?[ \t]*=[^\n{;]*\bTO\b(?![^\n]*\bdo\b)", 6),
    Clue(r"(?i)^[ \t]*(?:DIM[ \t]+\w+(?:\(.*\))?[ \t]+AS\b|END[ \t]+(?:SUB|FUNCTION|SELECT)[ \t]*$|SELECT CASE\b)", 6),
    Clue(r"^[ \t]*(?:LET \w+ ?=|DIM \w+\(|DO (?:WHILE|UNTIL)\b|IF [^\n;]* THEN\b[^\n;]*$|PRINT [A-Za-z])", 3),
    Clue(rf"^[ \t]*(?:{_GRAPHICS})(?:[ \t]+[\w(\"]|\(|[ \t]*$)", 4),
    Clue(r"(?i)^[ \t]*(?:screen[ \t]+\d|(?:pset|line|circle|paint)[ \t]*\([^\n]*\)[ \t]*(?:,|-[ \t]*\())", 4),
    Clue(r"\b(?:RGB|POINT|KEYDOWN|LOADSHAPE|LOADIMAGE|LOADSOUND)\(|\b(?:INKEY|WAITKEY|MOUSE[XY]|KEY_\w+#)", 2),
    Clue(r"^[^\"'\n]*(?::=|\{[ \t]*$)", -4),
)
