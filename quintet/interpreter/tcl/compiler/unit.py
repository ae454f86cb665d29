"""Compiles scripts, words and calls. Commands with code of their own register here with `inline`."""

import ast
from collections.abc import Callable, Sequence

from quintet.builtins.tcl.runtime.declaring import Declaration
from quintet.builtins.tcl.runtime.natives import Native, NativeEnsemble
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.variables import split_name
from quintet.errors import CompileError
from quintet.interpreter.tcl.compiler.code import ANY, GIVES, LIST, Code, Survey
from quintet.interpreter.tcl.compiler.emitter import Block, Facts
from quintet.interpreter.tcl.compiler.storage import Place, Storage
from quintet.interpreter.tcl.dispatch import ComputedCall
from quintet.interpreter.tcl.procedures import Proc
from quintet.interpreter.tcl.syntax import Command, Computed, Expanded, Joined, Literal, Script, Variable, Word

# Takes the unit, the arguments, and whether the result is wanted.
Inliner = Callable[["Unit", Sequence[Word], bool], Code]
_INLINERS: dict[str, Inliner] = {}
_RAISING_JUMPS = ("break", "continue", "return")


class Unsuitable(Exception):
    """The words are not in a form that has code of its own. Raised before anything is generated."""


def inline(*names: str) -> Callable[[Inliner], Inliner]:
    def register(inliner: Inliner) -> Inliner:
        _INLINERS.update(dict.fromkeys(names, inliner))
        return inliner

    return register


def literal(word: Word) -> Literal:
    if not isinstance(word, Literal):
        raise Unsuitable
    return word


def require(condition: object) -> None:
    if not condition:
        raise Unsuitable


class Loop:
    def __init__(self) -> None:
        self.breaks: list[Facts] = []
        self.continues: list[Facts] = []
        self.catches = False  # a jump may arrive as an exception
        self.takes: tuple[str, ...] = ()  # the jumps that belong to it in the part being compiled


class Done(Script):
    """A substitution that has been made already."""

    __slots__ = ("code",)

    def __init__(self, code: Code) -> None:
        super().__init__([], Computed(""), 0)
        self.code = code


class Unit(Storage):
    def __init__(self, *arguments: object) -> None:
        super().__init__(*arguments)
        self.procedure: Proc | None = None
        self.loops: list[Loop | None] = []  # None stands for a `catch`, which jumps must reach as exceptions
        self.nesting = 0  # of scripts
        self.linked_first: set[str] = set()  # names that are linked before any other use
        self.may_be_stale = False
        self.unchecked = False  # a command may have changed since the innermost guard
        self.entry_tests: list[ast.expr] = []  # of the plan's callbacks
        self.consumed: Command | None = None  # an operand, whose value its operator will use up
        self.stored: Command | None = None  # one whose value is about to be stored, and so is shared in any case

    def script(self, script: Script, want: bool) -> Code:
        self.nesting += 1
        result = self.constant("")
        for command in script.commands:
            result = self.statement(command, want and command is script.commands[-1])
        self.nesting -= 1
        return result

    def statement(self, command: Command, want: bool) -> Code:
        temporaries, holding = self.temporaries, len(self.holding)
        with self.placed(command):
            stale = self.plan.guarded and (self.may_be_stale or any(self.loops))
            result = self._guarded(command, want) if stale else self._command(command, want)
            if want:
                return result
            self.discard(result)
            self.emit(*(self.at.assign(name, self.at.constant(None)) for name in self.holding[holding:]))
        self.temporaries = temporaries
        del self.holding[holding:]
        return self.constant("")

    def _guarded(self, command: Command, want: bool) -> Code:
        """An earlier command may have changed what this one means."""
        return self._unless_stale(lambda: self._command(command, want), self.evaluation(command), want)

    def evaluation(self, command: Command) -> ast.expr:
        return self.at.method(
            self.linked(self.shop.evaluator, "evaluator"), "run_command", self.linked(command, "command")
        )

    def _unless_stale(self, generate: Callable[[], Code], general: ast.expr, want: bool) -> Code:
        """Emits `if stale: general` and `else:` what `generate` makes."""
        at, block = self.at, Block()
        result = self.temporary() if want else None
        unchecked, self.unchecked = self.unchecked, False
        with self.into(block):
            self.deliver(generate(), result)
        self.unchecked |= unchecked
        self.may_jump()
        self.note_effect()
        stale = at.name(self.shop.bindings.stale_flag())
        self.emit(at.if_(stale, [at.assign(result, general) if result else at.discard(general)], block))
        return Code(result, ANY, result) if result else self.constant("")

    def deliver(self, code: Code, target: ast.expr | None) -> None:
        if target is None:
            self.discard(code)
        else:
            self.emit(self.at.assign(target, code.node))

    def may_jump(self) -> None:
        if self.loops and self.loops[-1]:
            self.loops[-1].catches = True

    def opaque(self) -> None:
        self.survey.opaque = self.may_be_stale = self.unchecked = True
        self.note_effect()
        self.may_jump()

    def word(self, word: Word) -> Code:
        if isinstance(word, Literal):
            self.shop.evaluator.register(word)
            return self.constant(word.value)
        if isinstance(word, Variable):
            key = None if word.key is None else self.word(word.key)
            with self.placed(word):
                return self.read(Place(word.name, key))
        if isinstance(word, Joined):
            return self.concatenation(self.words(word.parts))
        if isinstance(word, Expanded):
            return Code(self.as_list(self.word(word.word)))
        if isinstance(word, Done):
            return word.code
        if len(word.commands) == 1:
            with self.placed(word.commands[0]):
                self.nesting += 1
                compile_command = self._guarded if self.plan.guarded and self.unchecked else self._command
                code = compile_command(word.commands[0], True)
                self.nesting -= 1
                return code
        return self.script(word, True)

    def words(self, words: Sequence[Word]) -> list[Code]:
        return self.in_order(words, self.word)

    def arguments(self, words: Sequence[Word]) -> list[ast.expr]:
        codes = zip(words, self.words(words), strict=True)
        return [self.at.starred(code.node) if isinstance(word, Expanded) else code.node for word, code in codes]

    def target(self, name: Word, others: Sequence[Word] = ()) -> tuple[Place, list[Code]]:
        """The variable that a word names, and the values of the words after it."""
        if isinstance(name, Literal):
            array, key = split_name(name.text)
            return Place(array, None if key is None else self.constant(key)), self.words(others)
        array, parts = element_name(name)
        key_code, *codes = self.words([parts[0] if len(parts) == 1 else Joined(parts), *others])
        return Place(array, key_code), codes

    def _command(self, command: Command, want: bool) -> Code:
        first, *words = command.words
        if not isinstance(first, Literal):
            if not any(isinstance(word, Expanded) for word in words):
                return self.computed_call(first, words)
            self.opaque()
            invocation = self.at.list_of(self.arguments(command.words))
            return Code(self.on_interp("invoke", invocation))
        if self.plan.runs_apart and not any(self.loops) and self.plan.runs_apart(command):
            self.note_effect()
            return Code(self.evaluation(command))
        if not (self.plan.guarded and any(map(self._may_change_commands, words))):
            return self.call(first.text, words, want)
        # The command is looked up last, since working out its words may change it.
        name, words = first.text, [self._done(word) for word in words]
        general = self.general_call(name, self.arguments(words), expanding=True)
        return self._unless_stale(lambda: self.call(name, words, want), general.node, want)

    def _may_change_commands(self, word: Word) -> bool:
        if isinstance(word, Script):
            return not all(map(self._is_harmless, word.commands))
        if isinstance(word, Joined):
            return any(map(self._may_change_commands, word.parts))
        if isinstance(word, Expanded):
            return self._may_change_commands(word.word)
        return isinstance(word, Variable) and word.key is not None and self._may_change_commands(word.key)

    def _is_harmless(self, command: Command) -> bool:
        first, *words = command.words
        target = self.resolve(first.text, words)[0] if isinstance(first, Literal) else None
        if not isinstance(target, Native) or any(map(self._may_change_commands, words)):
            return False
        if target.declaration.name == "expr":
            return all(isinstance(word, Literal) and "[" not in word.text for word in words)
        return target.declaration.needs != "anything"

    def _done(self, word: Word) -> Word:
        """The word with its substitutions made now."""
        if isinstance(word, Joined):
            return Joined([self._done(part) for part in word.parts])
        if isinstance(word, Expanded):
            return Expanded(self._done(word.word))
        return word if isinstance(word, Literal) else Done(self.spill(self.word(word)))

    def computed_call(self, head: Word, words: Sequence[Word], before: Sequence[str] = ()) -> Code:
        at, effects, expands = self.at, self.effects, isinstance(head, Expanded)
        head = head.word if isinstance(head, Expanded) else head
        name = head.name if isinstance(head, Variable) and head.key is None else ""
        value, *arguments = self.words([head, *words])
        site = self.linked(ComputedCall(self.shop.bindings, self.namespace, len(words), before=before, expands=expands))
        if name in self.plan.callbacks:
            self.entry_tests.append(at.method(site, "is_closed", at.name(self.python_name(name))))
            self.note_effect()
            self.may_jump()
        else:
            if self.effects != effects or self.shop.interp.variables_traced:
                # The command is looked up last, since working out the words may change it.
                value = self.spill(Code(self.as_list(value), LIST) if expands else value)
                arguments = [self.spill(code) for code in arguments]
            self.survey.heads.add(name)
            self.opaque()
        test, _, missed = self.uses(value if value.probe else self.spill(value))
        same = at.compare(test, "is", at.attribute(site, "head"))
        function = at.choose(same, at.attribute(site, "call"), at.method(site, "find", missed))
        return Code(at.call(function, *(code.node for code in arguments)))

    def resolve(self, name: str, words: Sequence[Word]) -> tuple[Native | Proc | None, Sequence[Word]]:
        """The builtin or procedure that a call goes to, and the words that it gets."""
        target = self.shop.bindings.rely_on(name, self.namespace)
        if isinstance(target, NativeEnsemble) and words and isinstance(words[0], Literal):
            return target.member(words[0].text), words[1:]
        return target if isinstance(target, Native | Proc) else None, words

    def call(self, name: str, words: Sequence[Word], want: bool) -> Code:
        target, rest = self.resolve(name, words)
        expanding = any(isinstance(word, Expanded) for word in words)
        if target is None and not expanding and (delegate := self._delegate(name, words)):
            return self.call(delegate, words[1:], want)
        if isinstance(target, Native) and not expanding and target.declaration.accepts(len(rest)):
            if inliner := _INLINERS.get(target.declaration.full_name):
                block, places = self.block, len(self.places)
                try:
                    return inliner(self, rest, want)
                except (Unsuitable, CompileError, TclError):
                    # Whatever is wrong with the words, the command itself will say when it runs.
                    assert self.block is block and len(self.places) == places
            arguments = self.arguments(rest)
            self.note_builtin(target.declaration, rest)
            if target.declaration.needs != "anything":
                return Code(self.at.call(self.linked(target.function), *arguments), GIVES[target.declaration.gives])
            arguments = [*self.arguments(words[: len(words) - len(rest)]), *arguments]
        else:
            arguments = self.arguments(words)
            self.note_call(target, rest)
            if isinstance(target, Proc) and (names := self._references(target, words)):
                return self._call_by_reference(target, arguments, names)
        return self.general_call(name, arguments, expanding)

    def _delegate(self, name: str, words: Sequence[Word]) -> str | None:
        command = self.shop.bindings.rely_on(name, self.namespace)
        if command is None or not words or not isinstance(words[0], Literal):
            return None
        delegate = command.delegate(words[0].text, len(words) - 1)
        return delegate if delegate and self.shop.bindings.rely_on(delegate, self.namespace) else None

    def _references(self, target: Proc, words: Sequence[Word]) -> list[str]:
        if self.plan.loops is None or self.plan.guarded or not target.accepts(len(words)):
            return []
        return self.shop.surveys[target].references(words)

    def _call_by_reference(self, target: Proc, arguments: Sequence[ast.expr], names: Sequence[str]) -> Code:
        at, fixed = self.at, len(target.fixed)
        values = [*arguments[:fixed], *(self.linked(default) for default in target.defaults[len(arguments) :])]
        values += [at.list_of(arguments[fixed:])] * target.variadic
        cells = [self.cell(Place(name)) for name in names]
        return Code(at.method(self.linked(target.by_reference(), target.name), "call", *values, *cells))

    def general_call(self, name: str, arguments: Sequence[ast.expr], expanding: bool = False) -> Code:
        at = self.at
        if expanding:
            words = at.tuple_of([at.constant(name), *arguments])
            return Code(self.on_interp("invoke", words, self.linked(self.namespace, "namespace")))
        return Code(at.call(at.name(self.shop.bindings.site(self.namespace, name, len(arguments))), *arguments))

    def note_call(self, target: Native | Proc | None, words: Sequence[Word]) -> None:
        if isinstance(target, Native):
            self.note_builtin(target.declaration, words)
        elif target is None:
            self.opaque()
        else:
            self.note_effect()
            self.survey.callees.add(target)
            self.survey.calls.append((target, words))
            self.may_be_stale = self.unchecked = True
            self.may_jump()

    def note_builtin(self, declaration: Declaration, words: Sequence[Word]) -> None:
        if declaration.needs != "nothing":
            self.note_effect()
        if declaration.full_name in _RAISING_JUMPS:
            self.may_jump()
        if declaration.needs == "anything" or ("-command" in declaration.options and _may_call(declaration, words)):
            self.opaque()
        elif declaration.needs == "frame":
            self.survey.exposed = self.survey.shares_any = True
        elif declaration.names_from:
            self._note_names(declaration, words)

    def _note_names(self, declaration: Declaration, words: Sequence[Word]) -> None:
        assert declaration.names_from
        if declaration.names_from.start:
            words = words[_count_options(words) :] if declaration.options else words
        expansions = [position for position, word in enumerate(words) if isinstance(word, Expanded)]
        if expansions and declaration.names_from.stop == 1 and expansions[0]:
            expansions = []
        for word in [*words[declaration.names_from], *(words[position] for position in expansions)]:
            note_named(self.survey, word)


@inline("apply")
def _apply(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    target = unit.resolve("::apply", ())[0]
    require(isinstance(target, Native) and target.declaration.name == "apply")
    return unit.computed_call(words[0], words[1:], ["::apply"])


def note_named(survey: Survey, word: Word) -> None:
    """Something will look the word up as a variable of the frame."""
    try:
        name = split_name(word.text)[0] if isinstance(word, Literal) else element_name(word)[0]
    except Unsuitable:
        name = "::"
    if "::" in name:
        survey.exposed = survey.shares_any = True
    else:
        survey.names[name] = None
        survey.named.add(name)


def element_name(word: Word) -> tuple[str, list[Word]]:
    """The array and the parts of the key in a word such as `a($i,$j)`."""
    require(isinstance(word, Joined) and word.parts)
    assert isinstance(word, Joined)
    first, last = literal(word.parts[0]).text, literal(word.parts[-1]).text
    require("(" in first and last.endswith(")"))
    array, _, start = first.partition("(")
    parts = [Literal(start), *word.parts[1:-1], Literal(last[:-1])]
    return array, [part for part in parts if not isinstance(part, Literal) or part.text]


def _count_options(words: Sequence[Word]) -> int:
    """How many of the first words are surely options."""
    for position, word in enumerate(words):
        if not (isinstance(word, Literal) and word.text.startswith("-")):
            return position
        if word.text == "--":
            return position + 1
    return len(words)


def _may_call(declaration: Declaration, words: Sequence[Word]) -> bool:
    """Whether a builtin with a `-command` option may have been given it."""
    if any(isinstance(word, Expanded) for word in words):
        return True
    operands = declaration.names_from.start if declaration.names_from else 1
    options = words[:-operands]
    return any(not isinstance(w, Literal) or (len(w.text) > 1 and "-command".startswith(w.text)) for w in options)
