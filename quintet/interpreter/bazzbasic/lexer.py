"""BazzBasic text as tokens."""

import re

from quintet.builtins.bazzbasic.constants import CONSTANTS
from quintet.builtins.bazzbasic.library import BUILTINS
from quintet.builtins.bazzbasic.values import to_units
from quintet.builtins.common.letters import upper
from quintet.errors import CompileError, did_you_mean
from quintet.interpreter.frame.scanning import END, Token, stray_character
from quintet.interpreter.frame.source import Source

KEYWORDS = {
    "AND": "1 if both sides are true. Both are always evaluated.",
    "DEF": "Defines a function: DEF FN name$(a$, b$) ... END DEF.",
    "DIM": "Declares arrays: DIM a$, b$. Any numbers or strings can be indices.",
    "ELSE": "The branch for when no condition of an IF holds.",
    "ELSEIF": "A further condition in a block IF.",
    "END": "Stops the program. END IF and END DEF close blocks.",
    "ENDIF": "The same as END IF.",
    "EXIT": "EXIT FOR and EXIT WHILE leave the innermost loop of that kind.",
    "FN": "Calls a function of yours: FN name$(1, 2).",
    "FOR": "A counted loop: FOR i$ = 1 TO 10 STEP 2 ... NEXT.",
    "GOSUB": "Runs from a [label] until RETURN. A variable may hold the label.",
    "GOTO": "Jumps to a [label]. A variable may hold the label.",
    "IF": "IF condition THEN ... ELSE ... on one line, or as a block up to END IF.",
    "INCLUDE": 'Inserts another source file: INCLUDE "tools.bas".',
    "INPUT": 'Reads words into variables: INPUT "Name? ", first$, last$.',
    "LET": "Declares variables (name$) and constants (NAME#).",
    "LINE": 'LINE INPUT "Prompt", text$ reads a whole line. LINE (x1, y1)-(x2, y2), color draws one.',
    "NEXT": "Closes a FOR loop.",
    "NOT": "1 for 0 and the empty string, otherwise 0. It binds tighter than a comparison.",
    "OR": "1 if either side is true. Both are always evaluated.",
    "PRINT": "Writes values. A comma adds a tab, and a final semicolon keeps the line open.",
    "REM": "A comment, as is anything after an apostrophe.",
    "RETURN": "Ends a GOSUB, or a function with its value.",
    "STEP": "What a FOR loop adds on each turn.",
    "THEN": "Follows the condition of an IF.",
    "TO": "Precedes the last value of a FOR loop.",
    "WEND": "Closes a WHILE loop.",
    "WHILE": "Repeats up to WEND while a condition is true.",
}
BOXES = ("B", "BF")
_IN_EXPRESSIONS = ("AND", "OR", "NOT", "FN")

WORD = r"[^\W\d]\w*+[$#]?"
NUMBER = r"[0-9]++(?:\.[0-9]*+)?|\.[0-9]++"
STRING_BODY = r'"(?:[^"\\]++|""|\\[\s\S]?)*+'
LABEL = r"\[[^\]\n]*+\]"
COMMENT = r"(?:'|[Rr][Ee][Mm](?![\w$#])).*"
OPERATOR = r"<>|[-+*/<>=!]=|[-+*/%<>=]"
_TOKEN = re.compile(
    rf"[^\S\n]*+(?:(?P<comment>{COMMENT}|\Z)|(?P<word>{WORD})|(?P<number>{NUMBER})|(?P<mark>{OPERATOR}|[(),;:.\n])"
    rf'|(?P<string>{STRING_BODY}")|(?P<label>{LABEL})|(?P<stray>.))'
)
_ESCAPES = {'""': '"', '\\"': '"', "\\n": "\n", "\\r": "\r", "\\t": "\t", "\\\\": "\\"}
_SYNONYMS = {"=": "=", "==": "=", "!=": "<>"}
_FOREIGN_MARKS = {"^": "use POW(base, exponent)", "&": "join strings with +, and conditions with AND", "|": "use OR"}
_FOREIGN_WORDS = {
    "BREAK": "leave a loop with EXIT FOR or EXIT WHILE",
    "DO": "loop with WHILE ... WEND",
    "FUNCTION": "define a function with DEF FN name$(...) ... END DEF",
    "SELECT": "choose with IF ... ELSEIF ... END IF",
    "SUB": "write a subroutine as a [label] ... RETURN, and call it with GOSUB",
}


def tokenize(source: Source, base: int = 0) -> list[Token]:
    """`base` is added to every offset. A name's value is its upper-case form, by which the compiler knows it."""
    tokens: list[Token] = []
    depth = 0
    for match in _TOKEN.finditer(source.text, source.start):
        group = match.lastgroup or ""
        text, start = match[group], match.start(group)
        value: object = None
        if group == "word":
            value = upper(text)
            is_box = value in BOXES and _is_in_line_statement(tokens)
            kind = "box" if is_box else _word_kind(source, start, text, str(value))
        elif group == "mark":
            depth = max(depth + (text == "(") - (text == ")"), 0)
            if text == "\n" and depth > 0:
                continue
            kind = _SYNONYMS.get(text, text)
        elif group == "number":
            kind, value = group, float(text)
        elif group == "string":
            kind, value = group, to_units(re.sub(r'""|\\.', lambda found: _ESCAPES.get(found[0], found[0]), text[1:-1]))
        elif group == "label":
            kind, value = group, label_key(to_units(text))
        elif group == "stray":
            raise _stray(source, start)
        else:
            continue
        tokens.append(Token(kind, text, base + start, value))
    return [*tokens, Token(END, "", base + len(source.text))]


def label_key(text: str) -> str:
    return upper(text.strip().removeprefix("[").removesuffix("]").strip())


def _is_in_line_statement(tokens: list[Token]) -> bool:
    """Only there are B and BF words. Anywhere else they are names that lack a suffix."""
    kinds = (token.kind for token in reversed(tokens))
    return next((kind for kind in kinds if kind in KEYWORDS and kind not in _IN_EXPRESSIONS), None) == "LINE"


def _word_kind(source: Source, start: int, text: str, key: str) -> str:
    if key[-1] in "$#" or key == "_":
        return "name"
    if key in KEYWORDS:
        return key
    if key in BUILTINS:
        return "builtin"
    if key in CONSTANTS:
        return "constant"
    message = f"'{text[:60]}' is not a keyword, and a name must end in $ or #"
    raise source.error(start, message, _hint(source, start, text)).about_unknown(text)


def _hint(source: Source, start: int, text: str) -> str:
    before = source.text[max(start - 20, 0) : start].upper()
    if before.rstrip().endswith(("GOTO", "GOSUB")):
        return f"a label has brackets: [{text}]"
    if before[-1:].isdigit() and re.fullmatch("[eE][0-9]*", text):
        return "a number has no exponent; multiply by POW(10, n)"
    if named := re.search(rf"(?<!\w){re.escape(text)}[$#]", source.text, re.IGNORECASE):
        return f"did you mean '{named[0]}'?"
    is_name = len(text) < 4 or before.rstrip().endswith(("LET", "DIM", "FOR", "FN"))
    similar = None if is_name else did_you_mean(text, [*KEYWORDS, *BUILTINS])
    return _FOREIGN_WORDS.get(text.upper()) or similar or f"write {text}$ for a variable or {text}# for a constant"


def _stray(source: Source, start: int) -> CompileError:
    character = source.text[start]
    if character == '"':
        return source.unfinished(start, "the string has no closing quote")
    if character == "[":
        return source.error(start, "the label has no closing ']'")
    error = stray_character(source, start)
    error.hint = error.hint or _FOREIGN_MARKS.get(character)
    return error
