"""Tengo at the prompt: members after a dot, module names, and how its values look."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from quintet.builtins.console.pretty import MAX_TEXT, Group, Leaf, Shape, text_leaf
from quintet.builtins.registry.arguments import checks_of
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.tengo import library
from quintet.builtins.tengo.conversions import float_text, notation
from quintet.builtins.tengo.quoting import quote
from quintet.builtins.tengo.values import Char, ErrorValue, ImmutableArray, ImmutableMap, Method, Time, from_utf8
from quintet.interpreter.frame.editor import LOOK_BACK, Candidate, Completions, Editor, Signature
from quintet.interpreter.frame.source import Source
from quintet.interpreter.tengo.engine import TengoEngine
from quintet.interpreter.tengo.highlighting import TengoLexer
from quintet.interpreter.tengo.lexer import KEYWORDS, NAME
from quintet.interpreter.tengo.parser import parse

_STEP = rf'\.({NAME})|\["([^"\\\n]*)"\]|\[([0-9]{{1,9}})\]'
_PATH = re.compile(rf'(?<![\w.])(?:import\("(\w+)"\)|({NAME}))((?:{_STEP})*)\Z')
_OPEN_IMPORT = re.compile(r'import\("(\w*)\Z')


class TengoEditor(Editor):
    lexer = TengoLexer()
    keywords = KEYWORDS
    word = NAME
    copy_of_last = "NAME := _"
    definitions = (r"(?:^|(?<=;))[ \t]*NAME[ \t]*:?=(?!=)",)
    engine: TengoEngine

    def parse(self, source: Source) -> object:
        return parse(source)

    def topics(self) -> Sequence[Topic]:
        return library.all_topics()

    def topics_in_scope(self) -> Iterable[Topic]:
        return library.GLOBAL_TOPICS

    def complete_code(self, before: str) -> Completions:
        typed = self.word_before(before)
        head = before.removesuffix(typed)
        if not head.endswith(".") or head.endswith("..."):
            return Completions(typed, self.names(head, typed))
        members = self.value_candidates(self.entries_at(head[:-1]) or {}, typed)
        return Completions(typed, (member for member in members if _is_name(member.text)))

    def names(self, earlier: str, typed: str) -> Iterator[Candidate]:
        yield from super().names(earlier, typed)
        if typed:
            yield from (Candidate(name, summary=f'{name} := import("{name}")') for name in library.MODULES)

    def complete_text(self, before: str) -> Completions:
        match = _OPEN_IMPORT.search(before[-LOOK_BACK:])
        if not match:
            return Completions()
        return Completions(match[1], (Candidate(f'{name}")', name) for name in library.MODULES))

    def entries_at(self, before: str) -> Mapping[str, object] | None:
        value = self._value_at(before)
        if isinstance(value, ErrorValue):
            return {"value": value.value}
        return value if isinstance(value, dict) else None

    def _value_at(self, before: str) -> object:
        """The value of the path that ends `before`, such as `a.b[0]`, found by looking and never by running."""
        match = _PATH.search(before[-LOOK_BACK:])
        if not match:
            return None
        value = self._module(match[1]) if match[1] else self._variable(match[2], before)
        for selector, key, position in re.findall(_STEP, match[3]):
            if position:
                value = value[int(position)] if isinstance(value, list) and int(position) < len(value) else None
            else:
                value = value.get(selector or key) if isinstance(value, dict) else None
        return value

    def _variable(self, name: str, before: str) -> object:
        """An import earlier in this entry counts, and so does a module's own name where nothing else has it."""
        if imports := re.findall(rf'\b{name}\s*:?=\s*import\("(\w+)"\)(?!\.)', before):
            return self._module(imports[-1])
        if name in self.engine.globals:
            return self.engine.globals[name]
        return self.engine.builtins.get(name) or self._module(name)

    def _module(self, name: str) -> object:
        return self.engine.standard_module(name) if name in library.MODULES else None

    def callee(self, before: str) -> Signature | None:
        return self.signature_of_value(self.word_before(before), self._value_at(before))

    def signature_of_value(self, name: str, value: object, *, brief: bool = False) -> Signature | None:
        return super().signature_of_value(name, value.function if isinstance(value, Method) else value, brief=brief)

    def shape(self, value: object) -> Shape:
        wrapper, unwrap = ("immutable(", ")") if isinstance(value, ImmutableArray | ImmutableMap) else ("", "")
        match value:
            case list():
                return Group(wrapper + "[", (("", item) for item in value), len(value), "]" + unwrap)
            case dict():
                items = ((f"{key if _is_name(key) else quote(key)}: ", item) for key, item in value.items())
                return Group(wrapper + "{", items, len(value), "}" + unwrap)
            case ErrorValue():
                return Group("error(", [("", value.value)], 1, ")")
            case str():
                return text_leaf(value, quote)
            case bytearray():
                more = f"… {len(value) - MAX_TEXT} more" if len(value) > MAX_TEXT else ""
                return Leaf("string", f"bytes({quote(from_utf8(value[:MAX_TEXT]))}{more})")
            case Char():
                return Leaf("string", quote(value.text, "'"))
            case None | bool():
                return Leaf("constant", notation(value).strip("<>"))
            case float():
                return Leaf("number", _float_literal(value))
            case int() | Time():
                return Leaf("number", notation(value))
        name = "func(self)" if isinstance(value, Method) else "func"
        if checked := checks_of(value):
            name = checked.builtin.full_name
        return Leaf("builtin", str(self.signature_of_value(name, value, brief=True) or notation(value)))


def _is_name(text: str) -> bool:
    return bool(re.fullmatch(NAME, text)) and text not in KEYWORDS


def _float_literal(value: float) -> str:
    """With a point or an exponent, so that it cannot be taken for an int."""
    return repr(value) if value - value == 0 else float_text(value)


EDITOR = TengoEditor
