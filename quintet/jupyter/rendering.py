"""Styled lines and tables as HTML, and as text with ANSI colours. A user's text is always escaped."""

from collections.abc import Mapping, Sequence
from html import escape

from rich.color import Color, parse_rgb_hex
from rich.style import Style
from rich.terminal_theme import TerminalTheme

from quintet.builtins.console.styled import Line, escape_controls, plain
from quintet.repl.tables import Row, numeric_columns

Styles = Mapping[str, str]  # a theme's style for each role

# The sixteen named colours, in middle tones, since the page may be light or dark.
_NORMAL = "3e424d d64541 249448 b08000 3080e0 b850c0 1094a0 b0b0b0"
_BRIGHT = "808080 f06058 30b058 c89800 5898f0 d068d8 20acb8 f0f0f0"
_NAMED_COLOURS = TerminalTheme(
    background=(255, 255, 255),
    foreground=(0, 0, 0),
    normal=[*map(parse_rgb_hex, _NORMAL.split())],
    bright=[*map(parse_rgb_hex, _BRIGHT.split())],
)
# Jupyter typesets what stands between dollar signs, except inside <pre>.
_TEXT = '<pre style="margin: 0; background: none; white-space: pre-wrap">{}</pre>'


def plain_text(lines: Sequence[Line]) -> str:
    return "\n".join(map(plain, lines))


def ansi_text(lines: Sequence[Line], styles: Styles) -> str:
    return "\n".join("".join(_style(role, styles).render(text) for role, text in line) for line in lines)


def html_text(lines: Sequence[Line], styles: Styles) -> str:
    return _TEXT.format("\n".join("".join(_span(role, text, styles) for role, text in line) for line in lines))


def html_table(rows: Sequence[Row], header: Sequence[str], styles: Styles) -> str:
    alignments = ["right" if is_numeric else "left" for is_numeric in numeric_columns(rows)]

    def html_row(row: Row, tag: str) -> str:
        cells = (
            f'<{tag} style="text-align: {alignment}; vertical-align: top">{html_text(cell, styles)}</{tag}>'
            for cell, alignment in zip(row, alignments, strict=True)
        )
        return f"<tr>{''.join(cells)}</tr>"

    head = f"<thead>{html_row([[[('', name)]] for name in header], 'th')}</thead>" if header else ""
    body = "\n".join(html_row(row, "td") for row in rows)
    return f"<table>{head}<tbody>{body}</tbody></table>"


def _style(role: str, styles: Styles) -> Style:
    return Style.parse(styles.get(role, "none"))


def _span(role: str, text: str, styles: Styles) -> str:
    safe = escape(escape_controls(text))
    rules = _css(_style(role, styles))
    return f'<span style="{rules}">{safe}</span>' if rules and safe else safe


def _css(style: Style) -> str:
    """The default colours are left to the page."""
    colour, background = (None if each == Color.default() else each for each in (style.color, style.bgcolor))
    return (style.without_color + Style(color=colour, bgcolor=background)).get_html_style(_NAMED_COLOURS)
