"""Applies a theme's roles to Pygments tokens."""

from pygments.lexer import Lexer
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, _TokenType

from quintet.builtins.console.styled import Line, escape_controls

TOKEN_ROLES = {
    Keyword: "keyword", Keyword.Constant: "constant", Keyword.Type: "type", Name.Builtin: "builtin",
    Name.Class: "type", Name.Constant: "constant", Name.Variable: "variable", Name.Label: "key", Name.Tag: "key",
    String: "string", String.Interpol: "variable", Number: "number", Comment: "comment", Operator: "operator",
    Operator.Word: "keyword", Punctuation: "punctuation",
}  # fmt: skip


def highlighted(code: str, lexer: Lexer) -> list[Line]:
    lines: list[Line] = [[]]
    for _, token, text in lexer.get_tokens_unprocessed(code):
        first, *rest = map(escape_controls, text.replace("\t", "    ").split("\n"))
        lines[-1].append((_role(token), first))
        lines += [[(_role(token), piece)] for piece in rest]
    return lines


def _role(token: _TokenType | None) -> str:
    while token is not None and token not in TOKEN_ROLES:
        token = token.parent
    return TOKEN_ROLES[token] if token else ""
