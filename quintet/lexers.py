"""The lexers that Quintet registers with Pygments.

Pygments imports every registered lexer to look up any file name, so these load a language only when they are used.
"""

from collections.abc import Iterator
from importlib import import_module
from types import SimpleNamespace
from typing import ClassVar

from pygments.lexer import Lexer
from pygments.lexers import get_all_lexers
from pygments.token import _TokenType

from quintet.interpreter.frame.languages import LANGUAGES, Language


class _RegisteredLexer(Lexer):
    language: ClassVar[Language]

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, _TokenType, str]]:
        module = import_module(f"quintet.interpreter.{self.language.name}.highlighting")
        lexer: Lexer = getattr(module, f"{self.language.title}Lexer")()
        return lexer.get_tokens_unprocessed(text)


def _registered(language: Language, taken: set[str]) -> type[Lexer]:
    patterns = [f"*{extension}" for extension in language.extensions]
    attributes = {
        "language": language,
        "name": language.title,
        "aliases": [language.name, *language.aliases],
        "filenames": [pattern for pattern in patterns if pattern not in taken],
    }
    return type(f"{language.title}Lexer", (_RegisteredLexer,), attributes)


# A file name that one of Pygments' own lexers claims stays with that lexer.
_TAKEN = {pattern for _, _, patterns, _ in get_all_lexers(plugins=False) for pattern in patterns}
LEXERS = SimpleNamespace(**{language.name: _registered(language, _TAKEN) for language in LANGUAGES})
