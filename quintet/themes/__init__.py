"""Palettes. Each is a TOML file that gives roles a style, for prompt_toolkit and Rich alike."""

import os
import re
from functools import cached_property
from typing import TYPE_CHECKING, Any

from quintet.errors import UsageError, did_you_mean

if TYPE_CHECKING:
    from pathlib import Path

    import rich.theme

DEFAULT_THEME = "terminal"
_FOLDER = os.path.dirname(__file__)
_COLOUR = "(?:#[0-9a-fA-F]{6}|default|(?:bright_)?(?:black|red|green|yellow|blue|magenta|cyan|white))"
_ATTRIBUTES = ("bold", "italic", "underline", "reverse")
_STYLE = f"none |(?:(?:{'|'.join(_ATTRIBUTES)}|{_COLOUR}) )*(?:on {_COLOUR} )?"


class Theme:
    """One of the themes here, named `base`, with a user's `changes` over it."""

    def __init__(self, name: str, base: str | None = None, changes: dict[str, str] | None = None) -> None:
        self.name = name
        self._base = base or name
        self._changes = changes or {}

    @cached_property
    def styles(self) -> dict[str, str]:
        """Each role's style in Rich's notation, such as `bold #ff8700 on black`."""
        return read_toml(os.path.join(_FOLDER, f"{self._base}.toml")) | self._changes

    def for_rich(self) -> "rich.theme.Theme":
        import rich.theme

        return rich.theme.Theme(self.styles)

    def for_prompt_toolkit(self) -> dict[str, str]:
        return {role: _prompt_toolkit_style(style) for role, style in self.styles.items()}


def config_folder() -> "Path":
    import platformdirs

    return platformdirs.user_config_path("quintet", appauthor=False)


def read_toml(path: "str | Path", missing: dict[str, Any] | None = None) -> dict[str, Any]:
    """`missing` is the result if there is no such file."""
    import tomllib

    try:
        with open(path, "rb") as file:
            data = file.read()
        return tomllib.loads(data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"))
    except (OSError, ValueError, RecursionError) as error:
        if missing is not None and isinstance(error, FileNotFoundError | NotADirectoryError):
            return missing
        raise UsageError(f"{path}: {getattr(error, 'strerror', error)}") from None


def theme_names() -> list[str]:
    return sorted({*_names_in(_FOLDER), *_names_in(config_folder() / "themes")})


def find_theme(name: str) -> Theme:
    """The user's own theme of that name, or else one of those here."""
    folder = config_folder() / "themes"
    if name in _names_in(folder):
        return _user_theme(name, folder / f"{name}.toml")
    if name not in _names_in(_FOLDER):
        names = theme_names()
        raise UsageError(f"unknown theme '{name}'", hint=did_you_mean(name, names) or f"themes: {', '.join(names)}")
    return Theme(name)


def _names_in(folder: "str | Path") -> list[str]:
    try:
        return [name.removesuffix(".toml") for name in os.listdir(folder) if name.endswith(".toml")]
    except OSError:
        return []


def _user_theme(name: str, path: "Path") -> Theme:
    changes = read_toml(path)
    base, bases = changes.pop("base", DEFAULT_THEME), sorted(_names_in(_FOLDER))
    if base not in bases:
        raise UsageError(f"{path}: base: unknown theme '{base}'", hint=f"it can be {', '.join(bases)}")
    roles = Theme(base).styles
    for role, style in changes.items():
        if role not in roles:
            raise UsageError(
                f"{path}: {role}: unknown role", hint=did_you_mean(role, roles) or f"roles: {', '.join(roles)}"
            )
        if not (isinstance(style, str) and re.fullmatch(_STYLE, " ".join(style.split()) + " ")):
            raise UsageError(f"{path}: {role}: not a style", hint='a style looks like "bold #ff8700 on black"')
    return Theme(name, base, {role: " ".join(style.split()) for role, style in changes.items()})


def _prompt_toolkit_style(style: str) -> str:
    words = []
    for word in re.sub(r"\bon ", "bg:", style).split():
        prefix, colon, colour = word.rpartition(":")
        if colour in (*_ATTRIBUTES, "default") or colour.startswith("#"):
            words.append(word)
        elif colour != "none":
            name = {"white": "gray", "bright_white": "white"}.get(colour, colour.replace("_", ""))
            words.append(f"{prefix}{colon}ansi{name}")
    return " ".join(words)
