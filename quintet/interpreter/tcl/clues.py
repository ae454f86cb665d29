"""What makes a snippet look like Tcl."""

from quintet.interpreter.frame.detection import Clue

_START = r"(?:^|[\[{;])[ \t]*"
_WORD = r"[ \t]+[-\w$:\\\[{\"]"
_ENSEMBLES = "string|dict|namespace|info|trace|package|clock|file|binary|array"

CLUES = (
    Clue(r"^[ \t]*proc[ \t]+\S+[ \t]+(?:\{|\w+[ \t]+\{)", 6),
    Clue(rf"{_START}set[ \t]+(?!of\b)[\w:]+(?:\([^)\n]*\))?(?:[ \t]+(?![=:+-]?=)\S|[ \t]*(?:\]|$))", 4),
    Clue(rf"{_START}(?:puts|echo|expr|incr|subst|regexp|regsub|upvar|uplevel|tailcall|rename|unset|parray){_WORD}", 4),
    Clue(
        rf"{_START}l(?:append|assign|index|insert|length|map|range|repeat|replace|reverse|search|set|sort|seq){_WORD}",
        5,
    ),
    Clue(
        rf"{_START}(?:{_ENSEMBLES})[ \t]+(?!of\b)[a-z]+(?:[ \t]+(?![=:])|\]|$)",
        4,
    ),
    Clue(
        rf"{_START}(?:format|scan|join|split|concat|list|append|eval|apply|catch|throw|error|switch)[ \t]+[-$\[{{\"%]",
        3,
    ),
    Clue(r"^[ \t]*(?:foreach[ \t]+[\w{][^\n]*\{|(?:if|while|for|catch|switch)[ \t]+\{)", 4),
    Clue(r"\}[ \t]+(?:elseif[ \t]+\{|on[ \t]+(?:error|ok)\b|trap[ \t]+\S)", 4),
    Clue(r"(?:^|[\s\[(\"])\$(?:::)?(?![0-9A-F]+\b)[A-Za-z_]\w*", 2),
    Clue(r"\{\*\}|^[ \t]*::\w|\w::\w", 2),
    Clue(r"\boo::(?:class|define|objdefine|object|copy)\b|^[ \t]*package[ \t]+(?:require|provide)[ \t]+\S", 6),
    Clue(
        rf"{_START}(?:coroutine [\w:]+ \S|yield(?:to)?[ \t]+[$\[]|after[ \t]+(?:\d|idle|cancel)|vwait{_WORD})",
        4,
    ),
    Clue(rf"{_START}(?:chan|fconfigure|fileevent|interp|encoding|exec|glob|source)[ \t]+[-a-z$*][^\n=(]*$", 2),
    Clue(r"\[[\w:]+ new[ \]]|^[ \t]*\$\w+ [a-z]\w*|^[ \t]*(?:method \w+|constructor) \{", 3),
    Clue(r"^#!.*\b(?:tclsh|wish|feather)", 8),
    Clue(r"^[ \t]*# ", 1),
    Clue(r"\w[ \t]*:=", -3),
)
