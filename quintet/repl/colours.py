"""Applies a theme's roles to Pygments tokens and to prompt_toolkit's widgets."""

from functools import cache

from prompt_toolkit.styles import Style
from pygments.lexer import Lexer
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, _TokenType

from quintet.builtins.console.styled import Line, escape_controls
from quintet.themes import Theme

_TOKEN_ROLES = {
    Keyword: "keyword", Keyword.Constant: "constant", Keyword.Type: "type", Name.Builtin: "builtin",
    Name.Class: "type", Name.Constant: "constant", Name.Variable: "variable", Name.Label: "key", Name.Tag: "key",
    String: "string", String.Interpol: "variable", Number: "number", Comment: "comment", Operator: "operator",
    Operator.Word: "keyword", Punctuation: "punctuation",
}  # fmt: skip
_WIDGET_ROLES = {
    "matching-bracket.cursor": "bracket", "matching-bracket.other": "bracket", "auto-suggestion": "dim",
    "bottom-toolbar": "toolbar", "completion-menu": "menu", "completion-menu.completion.current": "menu_selected",
    "completion-menu.meta.completion": "menu_detail", "completion-menu.meta.completion.current": "menu_selected",
    "scrollbar.background": "menu_detail", "scrollbar.button": "menu_selected",
}  # fmt: skip
_RESET = "noreverse fg:default bg:default "  # prompt_toolkit's own look for a widget
_WITHOUT_COLOUR = {"menu_selected": "reverse", "argument": "underline", "bracket": "underline"}


@cache
def prompt_style(theme: Theme | None) -> Style:
    """With no theme, only the marks that editing needs are left."""
    roles = theme.for_prompt_toolkit() if theme else _WITHOUT_COLOUR
    widgets = {name: _RESET + roles.get(role, "") for name, role in _WIDGET_ROLES.items()}
    tokens = {".".join(["pygments", *token]).lower(): roles.get(role, "") for token, role in _TOKEN_ROLES.items()}
    for token in _TOKEN_ROLES:
        if len(token) > 1:  # prompt_toolkit would blend in the parent's style
            name = ".".join(["pygments", *token]).lower()
            tokens[name] = "nobold noitalic " + tokens[name]
    return Style.from_dict({**{f"quintet-{role}": style for role, style in roles.items()}, **widgets, **tokens})


def highlighted(code: str, lexer: Lexer) -> list[Line]:
    lines: list[Line] = [[]]
    for _, token, text in lexer.get_tokens_unprocessed(code):
        first, *rest = map(escape_controls, text.replace("\t", "    ").split("\n"))
        lines[-1].append((_role(token), first))
        lines += [[(_role(token), piece)] for piece in rest]
    return lines


def _role(token: _TokenType | None) -> str:
    while token is not None and token not in _TOKEN_ROLES:
        token = token.parent
    return _TOKEN_ROLES[token] if token else ""
