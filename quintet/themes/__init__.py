"""Palettes. Each is a TOML file here that gives every role a style, for prompt_toolkit and Rich alike."""

import os
from functools import cached_property
from typing import TYPE_CHECKING

from quintet.errors import UsageError, did_you_mean

if TYPE_CHECKING:
    import rich.theme

DEFAULT_THEME = "terminal"
_FOLDER = os.path.dirname(__file__)


class Theme:
    def __init__(self, name: str) -> None:
        self.name = name

    @cached_property
    def styles(self) -> dict[str, str]:
        """Each role's style in Rich's notation, such as `bold #ff8700 on black`."""
        import tomllib

        with open(os.path.join(_FOLDER, f"{self.name}.toml"), "rb") as file:
            return tomllib.load(file)

    def for_rich(self) -> "rich.theme.Theme":
        import rich.theme

        return rich.theme.Theme(self.styles)

    def for_prompt_toolkit(self) -> dict[str, str]:
        return {role: _prompt_toolkit_style(style) for role, style in self.styles.items()}


def theme_names() -> list[str]:
    return sorted(name.removesuffix(".toml") for name in os.listdir(_FOLDER) if name.endswith(".toml"))


def find_theme(name: str) -> Theme:
    names = theme_names()
    if name not in names:
        raise UsageError(f"unknown theme '{name}'", hint=did_you_mean(name, names) or f"themes: {', '.join(names)}")
    return Theme(name)


def _prompt_toolkit_style(style: str) -> str:
    words = []
    for word in style.replace(" on ", " bg:").split():
        prefix, colon, colour = word.rpartition(":")
        if colour in ("bold", "italic", "underline", "reverse", "default") or colour.startswith("#"):
            words.append(word)
        elif colour != "none":
            name = {"white": "gray", "bright_white": "white"}.get(colour, colour.replace("_", ""))
            words.append(f"{prefix}{colon}ansi{name}")
    return " ".join(words)
