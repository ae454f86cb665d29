"""What makes a snippet look like DWScript."""

from quintet.interpreter.frame.detection import Clue

CLUES = (
    Clue(
        r"(?i)^\s*(?:class )?(?:procedure|function|constructor|destructor|method) "
        r"[\w.<>]+ ?(?:\([^\n]*\))? ?(?::[^;{\n]+)?;",
        6,
    ),
    Clue(r"(?i)\bvar\s+\w+(?:, ?\w+)*\s*(?::=|:\s*[a-z(]|=[^\n]*;)", 6),
    Clue(
        r"(?i)\w(?:<[\w, ]+>)?\s*=\s*(?:(?:partial |static )?class|record|interface|helper for|enum ?\(|"
        r"(?:array|set)\b[^\n]*\bof)\b",
        6,
    ),
    Clue(r"(?i)\bfor (?:var )?\w+ ?(?::=[^\n{]*\b(?:to|downto)|in)\b[^\n{]*\bdo\b", 6),
    Clue(r"\bPrintLn\b|\bPrint\([^\n]*\);", 5),
    Clue(r"(?i)\{\$[a-z]+\b[ }]['\"\w]", 2),
    Clue(r"(?i)^\s*\{\$(?:if|define|include|hint|warning|region|else|endif)", 5),
    Clue(r"(?i)\bend[;.]\s*$", 4),
    Clue(r"(?i)\b(?:then|do|else) begin\b|^\s*begin\s*$", 4),
    Clue(r"(?i)^\s*(?:program|unit|uses)\s+[\w., ]+(?:\([\w, ]*\))?;", 5),
    Clue(r"(?i)\b(?:write|read)ln\b[ \t]*(?:[(;]|$)|\bwrite\((?:'|[^\n]*\);)", 5),
    Clue(r"(?i)^\s*\{\$(?:mode|apptype|[a-z][-+])", 5),
    Clue(r"(?i)^\s*repeat\b[^{]*\buntil\b|\bcase [^\n{]+ of\s|\b(?:SetLength|Inc|Dec)\([^\n]*\);", 3),
    Clue(r"(?i)^\s*(?:const|type)\s+\w+\s*[=:][^\n]*;", 3),
    Clue(r"(?i)\b(?:Int|Float|Bool)ToStr\(|\bStrTo(?:Int|Float)\(|\bT[A-Z]\w+\.Create\b|\blambda ?(?:\(|=>)", 3),
    Clue(r"\w ?:= ?[^\n]*;\s*$", 2),
    Clue(r"(?i)\bprintln\('[^\n]*\);|\b(?:if|while) [^\n]+ (?:then|do)\b[^\n]*;\s*$", 3),
)
