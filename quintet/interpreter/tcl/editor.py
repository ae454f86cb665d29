"""Tcl at the prompt: commands, subcommands, options and `$variables`, usage lines, and how its values look."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple, cast

from pygments.token import Comment, Name, Punctuation

from quintet.builtins.console.pretty import MAX_ITEMS, Group, Leaf, Shape, one_line, text_leaf
from quintet.builtins.console.styled import escape_controls
from quintet.builtins.registry.declarations import Builtin, Topic
from quintet.builtins.tcl import library
from quintet.builtins.tcl.commands import control, maths
from quintet.builtins.tcl.objects import defining, helpers
from quintet.builtins.tcl.objects.foundation import ObjectCommand
from quintet.builtins.tcl.packages.register import Register
from quintet.builtins.tcl.runtime.aliases import Alias
from quintet.builtins.tcl.runtime.callables import Procedure
from quintet.builtins.tcl.runtime.declaring import Declaration
from quintet.builtins.tcl.runtime.ensembles import Ensemble
from quintet.builtins.tcl.runtime.natives import Native, NativeEnsemble
from quintet.builtins.tcl.runtime.notation import quote
from quintet.builtins.tcl.runtime.scopes import Command, Namespace
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value, as_dict, as_list, text, texts
from quintet.errors import CompileError, QuintetError, UnfinishedInput
from quintet.interpreter.frame.editor import (
    LOOK_BACK,
    Candidate,
    Completions,
    Editor,
    Fit,
    OpenKey,
    OpenPath,
    Signature,
)
from quintet.interpreter.frame.source import Source
from quintet.interpreter.tcl.engine import TclEngine, content
from quintet.interpreter.tcl.highlighting import TclLexer
from quintet.interpreter.tcl.parser import parse
from quintet.interpreter.tcl.reading import Level, Reading
from quintet.interpreter.tcl.receivers import as_command, subcommands_of
from quintet.interpreter.tcl.syntax import Literal
from quintet.stack import deep_recursion

_DECLARED = (
    r"\b(?:set|incr|append|lappend|variable|global|foreach|lmap)\s+(\w+)"
    r"|\b(?:proc\s+\S+|foreach|for)\s+\{([\w {}]*?)\}\s"
)
_OPTIONS_WITH_VALUES = (
    "-code -command -directory -errorcode -failindex -format -index -indexvar -length -level -matchvar -start -stride"
).split()
_ARITHMETIC = r"[-+(]*(?:\.?\d|\$\w+\s*[-+*/%<>=]|(?:sqrt|abs|pow|sin|cos|log|round)\()[^{}\n]*"
_PREVIEW_WIDTH = 40
_ONE_LINE = 76  # characters of a list that is shown as plain text
_HUGE = 1 << 20_000


class _Element(NamedTuple):
    """A value inside a list or dict, where it needs quoting."""

    value: object


class TclEditor(Editor):
    lexer = TclLexer()
    keywords = {}  # noqa: RUF012 (Tcl has only commands)
    word = r"[\w:]+"
    openers = frozenset("[{")
    closers = frozenset("]}")
    quotes_text = False
    copy_of_last = "set NAME $_"
    definitions = (r"(?:^|(?<=;))[ \t]*(?:proc|\S+ create|namespace eval|coroutine|(?:array )?set) +(?:::)?NAME(?=\s)",)
    engine: TclEngine

    def parse(self, source: Source) -> object:
        script = parse(source)
        if source.text.replace("\\\\", "").endswith("\\"):
            raise source.unfinished(len(source.text), "the line goes on")
        return script

    def fit(self, text: str) -> Fit:
        """Nearly anything parses as Tcl, so this also asks whether the commands exist and take such arguments."""
        try:
            with deep_recursion():
                script = parse(Source(text))
        except (CompileError, RecursionError) as error:
            first = "".join(text.split()[:1])
            started = isinstance(error, UnfinishedInput) and (first.startswith("#") or self._command(first))
            return Fit.UNFINISHED if started else Fit.NOT_AT_ALL
        calls = [[word.text if isinstance(word, Literal) else "$" for word in c.words] for c in script.commands]
        for words, command in zip(calls, script.commands, strict=True):
            if words[0] == "$" and not command.text.startswith(("$", "[", "{*}", "::")):
                words[0] = command.text  # such as `f([1])`, which only looks like a computed name
        defined = {"$", *(words[1] for words in calls if words[0] == "proc" and words[1:])}
        sound = sum(words[0] in defined or self._takes(words) for words in calls)
        if sound == len(calls):
            return Fit.COMPILES
        return Fit.PARSES if 2 * sound >= len(calls) else Fit.NOT_AT_ALL

    def _takes(self, words: Sequence[str]) -> bool:
        command, named = self._target(words)
        if not isinstance(command, Native):
            return command is not None and not isinstance(command, NativeEnsemble)
        if command.declaration.name == "if":
            try:
                control.if_clauses(words[named:])
            except TclError:
                return False
        return command.declaration.accepts(len(words) - named)

    def topics(self) -> Sequence[Topic]:
        return library.topics()

    def advice(self, error: QuintetError) -> str | None:
        line = error.location.text.strip() if error.location and error.unknown_name else ""
        if re.fullmatch(_ARITHMETIC, line):
            return f"Tcl calculates with expr: expr {{{line}}}"
        if assignment := re.fullmatch(r"(\w+) *:?= *([^=].*)", line):
            return f"Tcl assigns with set: set {assignment[1]} {assignment[2]}"
        return None

    def named_values(self) -> Iterator[tuple[str, object]]:
        for name, value in self.engine.variables().items():
            yield name, value
            if not isinstance(value, Command) and isinstance(command := self._command(name), Procedure):
                yield name, command

    def source_of(self, value: object) -> str | None:
        if not isinstance(value, Procedure):
            return None
        return f"proc {quote(value.name)} {{{text(value.formals())}}} {{{value.body}}}"

    def entry_for_value(self, written: str) -> str:
        return f"lindex {written}" if written.startswith(tuple('$[{"')) else written

    def rows_of(self, value: object) -> object:
        """Text may spell a list or a dict, so its form has to tell which was meant."""
        value = cast(Value, value)
        keyed = _as_dict(value) if isinstance(value, str | dict) else {}
        cells = list(keyed.values()) if keyed else as_list(value)
        records = [_as_dict(cell) for cell in cells]
        are_alike = len(records) > 1 and all(record and record.keys() == records[0].keys() for record in records)
        rows: Sequence[object]
        if are_alike or all(isinstance(cell, dict) for cell in cells):
            rows = [{key: text(item) for key, item in record.items()} for record in records]
        else:
            rows = [text(cell) if keyed else _as_words(cell) for cell in cells]
        return dict(zip(keyed, rows, strict=True)) if keyed else rows

    def indentation(self, before: str, line: str) -> int | None:
        reading = Reading(before)
        if reading.levels[-1].content == "string":
            return None
        opened: list[int] = []  # the line on which each open brace or bracket began
        number = 0
        for _, kind, piece in reading.lexemes:
            number += piece.count("\n")
            if kind is Punctuation and piece in self.openers:
                opened.append(number)
            elif kind is Punctuation and piece in self.closers and opened:
                opened.pop()
        continued = before.replace("\\\\", "").endswith("\\\n") and (not opened or opened[-1] < number - 1)
        return max(len(set(opened)) + continued - (line.lstrip()[:1] in self.closers), 0)

    def open_key(self, before: str) -> OpenKey | None:
        element = re.search(r"\$([\w:]+)\(([^()$\[\s]*)\Z", before[-LOOK_BACK:])
        if not element:
            return None
        array = self.engine.machine.existing_cell(element[1])
        return OpenKey(element[2], as_dict(content(array)) if array.elements else {})

    def closed_key(self, key: str) -> str:
        return key + ")"

    def escaped(self, text: str, quote: str) -> str:
        special = r'[\\"$[]' if quote else r'[][\\"${}; ]'
        return re.sub(special, r"\\\g<0>", text)

    def open_path(self, before: str) -> OpenPath | None:
        """Any word after a command's name can be a path, with or without quotes or braces."""
        level, tail = Reading(before).levels[-1], before[-LOOK_BACK:]
        if level.content == "string":
            return OpenPath(tail.rpartition('"')[2], lambda name: self.escaped(name, '"'))
        if level.content == "data":
            return OpenPath(tail.rpartition("{")[2], str)
        word = re.search(r"\s((?:[^][\s\\\"${};]|\\.)*)\Z", tail)
        if word and level.content == "script" and len(level.words) > level.in_word:
            return OpenPath(word[1], lambda name: self.escaped(name, ""))
        return None

    def complete_text(self, before: str) -> Completions:
        return self.complete_code(before)  # variables and commands work inside quotes too

    def complete_code(self, before: str) -> Completions:
        reading, tail = Reading(before), before[-LOOK_BACK:]
        level = reading.levels[-1]
        if reading.lexemes and reading.lexemes[-1][1] is Comment.Single:
            return Completions()
        if reference := re.search(r"(?<!\\)\$([\w:]*)\Z", tail):
            return Completions(reference[1], self._variables(before[: reference.start() - len(tail)], reference[1]))
        if level.content == "expression":
            return Completions(self.word_before(before), self._functions())
        if level.content != "script":
            return Completions()
        typed, words = (level.words[-1], level.words[:-1]) if level.in_word else ("", level.words)
        if not before.endswith(typed) or any(mark in typed for mark in '{["$'):
            return Completions()
        earlier = before.removesuffix(typed)
        return Completions(typed, self._arguments(words, earlier, typed) if words else self._commands(earlier, typed))

    def _namespaces(self, typed: str) -> Iterator[tuple[str, Namespace]]:
        """Those that could hold what is being typed, each with the qualifier to write."""
        if typed.lstrip(":").startswith("oo"):
            self.engine.machine.find_namespace("::oo")  # which is made when first named
        for namespace in self.engine.machine.root.family():
            qualifier = namespace.qualify("")[0 if typed.startswith(":") else 2 :]
            if typed.startswith(qualifier) or (typed and qualifier.startswith(typed) and not _is_internal(qualifier)):
                yield qualifier, namespace

    def _tails(self, qualifier: str, tails: Iterable[str], typed: str) -> list[str]:
        return [name.removeprefix(qualifier) for name in self.select((qualifier + tail for tail in tails), typed)]

    def _commands(self, earlier: str, typed: str) -> Iterator[Candidate]:
        for qualifier, namespace in self._namespaces(typed):
            for tail in self._tails(qualifier, namespace.commands, typed):
                signature = self._usage(qualifier + tail, namespace.commands[tail])
                yield Candidate(qualifier + tail, str(signature), signature.summary)
        yield from (Candidate(piece) for _, kind, piece in self.lexemes(earlier) if kind is Name.Function)
        yield from self._object_words(earlier)

    def _object_words(self, earlier: str) -> Iterator[Candidate]:
        """The commands that exist only inside a definition, or only inside a method."""
        commands = [level.words for level in Reading(earlier).levels[:-1] if level.words]
        if any(words[0] in ("method", "constructor", "destructor") or "method" in words[1:3] for words in commands):
            yield Candidate("my", "my method ?arg ...?", "Calls one of the object's own methods, exported or not.")
            topic = helpers.HELPERS
        elif commands and (commands[-1][0].lstrip(":").startswith("oo::") or commands[-1][1:2] == ["create"]):
            topic = defining.FOR_OBJECTS if commands[-1][0].endswith("objdefine") else defining.FOR_CLASSES
        else:
            return
        for name, declaration in topic.declarations.items():
            yield Candidate(name, f"{name} {declaration.signature}", declaration.summary)

    def _variables(self, earlier: str, typed: str) -> Iterator[Candidate]:
        for qualifier, namespace in self._namespaces(typed):
            for tail in self._tails(qualifier, namespace.variables, typed):
                variable = namespace.variables[tail]
                if variable.elements is not None:
                    yield Candidate(qualifier + tail, summary=f"array of {len(variable.elements)}")
                elif variable.exists:
                    yield Candidate(qualifier + tail, summary=one_line(content(variable), self.shape, _PREVIEW_WIDTH))
        declared = [word for found in re.findall(_DECLARED, earlier) for word in " ".join(found).split()]
        used = [piece for _, kind, piece in self.lexemes(earlier) if kind is Name.Variable]
        yield from (Candidate(name) for word in declared + used if (name := word.strip("${}")).isidentifier())

    def _functions(self) -> Iterator[Candidate]:
        for name, declaration in maths.FUNCTIONS.declarations.items():
            yield Candidate(f"{name}(", str(self.signature(declaration)), declaration.summary)

    def _arguments(self, words: list[str], earlier: str, typed: str) -> Iterator[Candidate]:
        command = self._command(words[0])
        if words in (["info", "object"], ["info", "class"]):
            command, words = self._command(f"::oo::Info{words[1].title()}"), words[1:]
        if len(words) == 1 and (members := subcommands_of(command)):
            for name, member in members.items():
                implementation = as_command(self.engine.machine, member)
                signature = self._usage(name, implementation) if implementation else None
                yield Candidate(name, str(signature), signature.summary) if signature else Candidate(name)
        elif words == ["my"]:
            yield from map(Candidate, [*re.findall(r"\bmethod\s+(\w+)", earlier), "variable", "varname", "destroy"])
        elif words[0] == "package" and words[1:] in (["require"], ["require", "-exact"]):
            yield from map(Candidate, sorted(self.engine.machine.state(Register).available()))
        elif isinstance(found := self._target(words)[0], Native):
            yield from map(Candidate, found.declaration.options)
            if found.declaration.names_from or found.declaration.name in ("unset", "global", "variable", "upvar"):
                yield from self._variables(earlier, typed)

    def _command(self, name: str) -> Command | None:
        machine = self.engine.machine
        if name.startswith("$") and isinstance(held := machine.existing_cell(name[1:]).content, str):
            name = held  # such as an object's name
        command = machine.find_command(name, machine.root)
        return command and command.origin

    def _target(self, words: Sequence[str]) -> tuple[Command | None, int]:
        """What the words call, and how many of them name it."""
        command = self._command(words[0])
        member: Command | None = None
        if isinstance(command, NativeEnsemble) and len(words) > 1:
            member = command.member(words[1])
        elif len(words) > 1:
            member = as_command(self.engine.machine, subcommands_of(command).get(words[1]))
        return (member, 2) if member else (command, 1)

    def _usage(self, name: str, command: Command) -> Signature:
        match command := command.origin:
            case Native():
                parameters = [parameter.name for parameter in command.declaration.parameters]
                return _signature(name, parameters, command.declaration.summary)
            case NativeEnsemble():
                return _signature(name, ["subcommand", "?arg ...?"], command.topic.summary)
            case Procedure():
                return _signature(name, command.usage())
            case Alias():
                return _signature(name, ["?arg ...?"], f"Stands for {text(list(command.prefix))}.")
            case ObjectCommand():
                return _signature(name, ["method", "?arg ...?"], f"An instance of {command.object.class_.object.name}.")
        return _signature(name, ["subcommand"] * isinstance(command, Ensemble) + ["?arg ...?"])

    def signature(self, builtin: Builtin, *, brief: bool = False) -> Signature:
        parameters = [parameter.name for parameter in builtin.parameters]
        if builtin.topic is maths.FUNCTIONS:
            listed = ["..." if "..." in name else name for name in parameters]
            return Signature(builtin.name + "(", listed, variadic=builtin.variadic, summary=builtin.summary)
        return _signature(builtin.full_name, parameters, builtin.summary)

    def signature_of_value(self, name: str, value: object, *, brief: bool = False) -> Signature | None:
        return self._usage(name, value) if isinstance(value, Command) else None

    def call_at(self, before: str) -> tuple[Signature, int] | None:
        reading = Reading(before)
        if reading.levels[-1].content == "expression" and (call := self._function_at(before)):
            return call
        for level in reversed(reading.levels):
            if level.content == "script" and (call := self._call_in(level)):
                return call
        return None

    def _function_at(self, before: str) -> tuple[Signature, int] | None:
        tail, count = before[-LOOK_BACK:], 1
        while count:
            tail, count = re.subn(r"\([^()]*\)", " ", tail)
        match = re.search(r"(\w+)\(([^(){}]*)\Z", tail)
        declaration = maths.FUNCTIONS.declarations.get(match[1]) if match else None
        return (self.signature(declaration), match[2].count(",")) if match and declaration else None

    def _call_in(self, level: Level) -> tuple[Signature, int] | None:
        done, typed = (level.words[:-1], level.words[-1]) if level.in_word else (level.words, "")
        command, named = self._target(done) if done else (None, 0)
        if command is None:
            return None
        signature = self._usage(" ".join(done[:named]), command)
        declaration = command.declaration if isinstance(command, Native) else None
        return signature, _current_parameter(signature.parameters, declaration, done[named:], typed)

    def callee(self, before: str) -> Signature | None:
        level = Reading(before).levels[-1]
        command = self._command(level.words[0]) if level.content == "script" and len(level.words) == 1 else None
        return self._usage(level.words[0], command) if command else None

    def find_builtins(self, name: str) -> list[Builtin]:
        name = " ".join(name.removeprefix("::").split())
        aliased = [b for t in library.topics() for b in t.builtins if name in (t.prefix + alias for alias in b.aliases)]
        return aliased or super().find_builtins(name)

    def shape(self, value: object) -> Shape:
        nested = isinstance(value, _Element)
        value = value.value if isinstance(value, _Element) else value
        if isinstance(value, Command):
            return Leaf("builtin", str(self._usage(value.name, value)))
        if isinstance(value, int) and abs(value) > _HUGE:
            return Leaf("number", f"an integer of {value.bit_length()} bits; puts prints it")
        if isinstance(value, int | float):
            return text_leaf(text(value), str)._replace(role="number")
        if not isinstance(value, list | dict):
            return text_leaf(text(cast(Value, value)), quote if nested else _legible)
        # The outermost braces are only for a value that may take several lines.
        short = _is_small(value) and len(spelled := text(value)) <= _ONE_LINE
        braces = ("", "") if short and (not nested or quote(spelled) == spelled) else ("{", "}")
        if short and (not spelled.isprintable() or "\\" in spelled or "#" in spelled):
            return text_leaf(spelled, quote if nested else _legible)
        items: Iterable[tuple[str, object]] = (("", _Element(item)) for item in value)
        if isinstance(value, dict):
            items = ((quote(key) + " ", _Element(item)) for key, item in value.items())
        return Group(braces[0], items, len(value), braces[1], "")


def _is_internal(qualifier: str) -> bool:
    return "tcl::" in qualifier or bool(re.search(r"oo::.", qualifier))


def _as_words(value: Value) -> list[str]:
    try:
        return list(texts(as_list(value)))
    except TclError:
        return [text(value)]


def _as_dict(value: Value) -> dict[str, Value]:
    """Empty unless the value is a dict, or pairs whose keys are different names."""
    if isinstance(value, dict):
        return value
    words = _as_words(value)
    keys = words[::2]
    are_names = all(re.fullmatch(r"-?[^\W\d]\S*", key) for key in keys)
    is_dict = are_names and len(words) == 2 * len(set(keys))
    return dict(zip(keys, words[1::2], strict=True)) if is_dict else {}


def _legible(word: str) -> str:
    """Text with control characters goes in quotes, so that their escapes are not taken for backslashes."""
    return word if escape_controls(word) == word else '"' + re.sub(r'[\\"$[]', r"\\\g<0>", word) + '"'


def _is_small(value: object) -> bool:
    """Whether spelling it out costs next to nothing."""
    waiting, budget = [value], MAX_ITEMS
    while waiting and budget >= 0:
        item = waiting.pop()
        if isinstance(item, list | dict):
            budget -= len(item) or 1
            waiting += islice(chain(*item.items()) if isinstance(item, dict) and budget >= 0 else item, MAX_ITEMS)
        elif (isinstance(item, str) and len(item) > _ONE_LINE) or (isinstance(item, int) and abs(item) > _HUGE):
            return False
    return budget >= 0


def _signature(name: str, parameters: Sequence[str], summary: str = "") -> Signature:
    variadic = bool(parameters) and "..." in parameters[-1]
    return Signature(name + " " * bool(parameters), parameters, "", " ", variadic, summary)


def _current_parameter(parameters: Sequence[str], declaration: Declaration | None, done: list[str], typed: str) -> int:
    """The place in a usage line of the word being typed. Options take no turn of the other parameters."""
    is_option = [name.startswith(("?-", "?options", "?switches")) for name in parameters]
    if declaration and any(is_option) and typed.startswith("-"):
        named = [place for place, name in enumerate(parameters) if name.startswith("?" + typed)]
        return named[0] if named else is_option.index(True)
    options = declaration.options if declaration and any(is_option) else ()
    count = len(done)
    for place, word in enumerate(done):
        if word in options and word.startswith("-"):
            count -= 1 + (word in _OPTIONS_WITH_VALUES and place + 1 < len(done))
    places = [place for place, option in enumerate(is_option) if not option]
    for position, place in enumerate(places):
        # An optional word before a required one is more often left out than given.
        skipped = (
            parameters[place][0] == "?"
            and count == 0
            and place != places[-1]
            and parameters[places[position + 1]][0] != "?"
        )
        if (count <= 0 and not skipped) or "..." in parameters[place]:
            return place
        count -= not skipped
    return len(parameters)


EDITOR = TclEditor
