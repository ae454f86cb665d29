"""Languages that people paste and Quintet does not run. Knowing them turns a puzzling error into a plain answer."""

from quintet.interpreter.frame.detection import Clue, points, score
from quintet.interpreter.frame.languages import Language

_ENOUGH = 4
_C_TYPE = r"(?:(?:static|const|unsigned|struct) )*(?:int|void|char|float|double|long|size_t)"
_CLUES = {
    "Python": (
        Clue(r"^\s*(?:async )?def \w+\(.*\)(?: ?->.+)?:", 8),
        Clue(r"^\s*(?:from [\w.]+ import \S|import [\w.]+(?: as \w+|(?:, [\w.]+)*) *$)", 6),
        Clue(r"^\s*(?:if|elif|while|for|with|class|except) [^\n{;]*: *(?:#.*)?$|^\s*(?:else|try): *$", 5),
        Clue(r"\bfor [\w, ]+ in (?:range|enumerate|zip)\([^\n{]*\):|[\[({][^\n]+ for [\w, ]+ in [^\n]+[\])}]", 5),
        Clue(r"\bprint\((?:f[\"']|'[^'\n]{2,}'[^;\n]*$)|\blambda [\w, ]*:|^>>> |\b__\w+__\b", 4),
        Clue(r"\b(?:None|self\.\w+)\b|^\s*print\([^;\n]*$|\.(?:append|items|upper)\(", 2),
    ),
    "JavaScript": (
        Clue(r"\b(?:console\.(?:log|error)|document\.\w+|require|JSON\.stringify)\(", 8),
        Clue(r"\bfunction\*? ?\w* ?\([\w, =.]*\) ?\{(?!\$)", 6),
        Clue(r"^\s*(?:import .+ from [\"']|export (?:default|const|function|class) )", 6),
        Clue(r"\blet \w+ = |\bconst [\w{\[][\w, }\]]* = (?:[\[{(\"`]|new |await )", 4),
        Clue(r"(?<!lambda)[ (](?:\([\w, ]*\)|\w+) => |[=!]==", 4),
    ),
    "C": (
        Clue(r"^\s*#\s*(?:include ?[<\"]|define \w)", 8),
        Clue(rf"^\s*{_C_TYPE}[ *]+\w+ ?\([^\n]*\)\s*\{{", 6),
        Clue(rf"(?:^\s*|\bfor ?\(){_C_TYPE}[ *]+\w+(?:\[\w*\])* ?[=;,]", 4),
        Clue(r"\b(?:printf|scanf|malloc)\([^\n]*\);", 2),
    ),
    "Go": (
        Clue(r"^package \w+ *$", 10),
        Clue(r"^func (?:\(\w+ \*?\w+\) )?\w+\((?:\)|[\w, ]+ [\[*.\w])", 8),
        Clue(r"^import (?:\"|\(\s+\")|\bfmt\.(?:Print|Sprint|Errorf)", 6),
        Clue(r":= range \w|\[\](?:int|string|byte|float64)\b|\bmap\[\w+\]\w|^type \w+ struct \{", 6),
    ),
    "SQL": (
        Clue(r"(?i)^\s*SELECT\s[^;{$]*?\bFROM\s+\w", 8),
        Clue(r"(?i)^\s*(?:INSERT INTO|DELETE FROM|UPDATE \w+\s+SET|(?:CREATE|DROP|ALTER) (?:TABLE|INDEX|VIEW))\s", 8),
        Clue(r"^\s*SELECT (?!CASE\b)[^\n]*;", 4),
    ),
    "Java": (Clue(r"\bSystem\.out\.print|\bpublic static void main\(", 16),),
    "Rust": (Clue(r"\bprintln!\(|^fn \w+\(.*\{|\blet mut ", 10),),
}
_FENCE_TAGS = {
    "Python": "python python3 py pycon ipython", "JavaScript": "javascript js jsx node mjs",
    "TypeScript": "typescript ts tsx", "C": "c h", "C++": "cpp c++ cxx", "C#": "csharp cs c#",
    "SQL": "sql sqlite mysql postgresql psql plsql", "Java": "java", "Rust": "rust rs", "Ruby": "ruby rb",
    "Perl": "perl", "PHP": "php", "Lua": "lua", "Kotlin": "kotlin", "Swift": "swift", "Haskell": "haskell",
}  # fmt: skip


def foreign_language(code: str, nearest: Language) -> str | None:
    """What code that has failed in the language `nearest` seems to be, if not that."""
    best, title = max((points(clues, code), title) for title, clues in _CLUES.items())
    return title if best >= _ENOUGH and best > score(nearest, code) else None


def foreign_tag(tag: str) -> str | None:
    return next((title for title, tags in _FENCE_TAGS.items() if tag.lower() in tags.split()), None)


def not_run(title: str) -> str:
    return f"this looks like {title}, which Quintet does not run"
