"""The user's `config.toml`. A mistake in it is reported, and costs only the setting that it is in."""

import os
from collections.abc import Callable
from typing import Any

from quintet.errors import UsageError, did_you_mean
from quintet.interpreter.frame.languages import DEFAULT_LANGUAGE, Language, find_language
from quintet.records import Record, field
from quintet.themes import DEFAULT_THEME, Theme, config_folder, find_theme, read_toml


class Config(Record):
    theme: Theme = field(factory=lambda: Theme(DEFAULT_THEME))
    language: Language = DEFAULT_LANGUAGE
    vi_keys: bool = False
    detect: bool = True
    problems: list[UsageError] = field(factory=list)


_SETTINGS: dict[str, tuple[type, Callable[[Any], object]]] = {
    "theme": (str, find_theme),
    "language": (str, find_language),
    "vi_keys": (bool, bool),
    "detect": (bool, bool),
}


def load_config() -> Config:
    config, path = Config(), config_folder() / "config.toml"
    try:
        settings = read_toml(path, missing={})
    except UsageError as error:
        config.problems.append(error)
        return config
    for key, value in settings.items():
        try:
            setattr(config, key, _setting(key, value))
        except UsageError as error:
            config.problems.append(UsageError(f"{path}: {key}: {error.message}", hint=error.hint))
    return config


def start_up_file(language: Language) -> str | None:
    paths = (config_folder() / f"startup{extension}" for extension in language.extensions)
    return next((str(path) for path in paths if os.path.lexists(path)), None)


def _setting(key: str, value: object) -> object:
    if key not in _SETTINGS:
        raise UsageError("unknown setting", hint=did_you_mean(key, _SETTINGS) or f"settings: {', '.join(_SETTINGS)}")
    kind, convert = _SETTINGS[key]
    if not isinstance(value, kind):
        raise UsageError("expected true or false" if kind is bool else "expected a name in quotes")
    return convert(value)
