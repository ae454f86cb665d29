"""Compiles scripts, words and calls. Commands with code of their own register here with `inline`."""

import ast
from collections.abc import Callable, Sequence

from quintet.builtins.tcl.runtime.declaring import UNLIMITED, Declaration
from quintet.builtins.tcl.runtime.natives import Native, NativeEnsemble
from quintet.builtins.tcl.runtime.scopes import Namespace
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.variables import split_name
from quintet.errors import CompileError
from quintet.interpreter.tcl.compiler.code import GIVES, Code
from quintet.interpreter.tcl.compiler.emitter import Emitter
from quintet.interpreter.tcl.compiler.findings import Plan, Survey, may_accept
from quintet.interpreter.tcl.compiler.guards import Guards
from quintet.interpreter.tcl.compiler.kinds import Facts, Kinds
from quintet.interpreter.tcl.compiler.naming import (
    Unsuitable,
    element_name,
    may_call,
    naming_words,
    note_named,
    require,
)
from quintet.interpreter.tcl.compiler.storage import Place, Storage
from quintet.interpreter.tcl.compiler.workshop import Workshop
from quintet.interpreter.tcl.procedures import Proc
from quintet.interpreter.tcl.syntax import Command, Computed, Expanded, Joined, Literal, Script, Variable, Word

# Takes the unit, the arguments, and whether the result is wanted.
Inliner = Callable[["Unit", Sequence[Word], bool], Code]
_INLINERS: dict[str, list[Inliner]] = {}
# Under these, an inliner gets all the words of a command that is computed, or is no builtin or procedure.
COMPUTED, OTHER = "<computed>", "<other>"
_RAISING_JUMPS = ("break", "continue", "return")


def inline(*names: str) -> Callable[[Inliner], Inliner]:
    """Of several for one command, the first that does not find the words `Unsuitable` is used.

    Calls with expanded words go only to those whose name ends in ` {*}`.
    """

    def register(inliner: Inliner) -> Inliner:
        for name in names:
            _INLINERS.setdefault(name, []).append(inliner)
        return inliner

    return register


def scalar(name: str) -> Place:
    require(split_name(name)[1] is None)
    return Place(name)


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


class Unit:
    """One pass over a script."""

    def __init__(self, shop: Workshop, namespace: Namespace, plan: Plan, heads: dict[int, Facts]) -> None:
        namespace.pinned = True
        self.shop, self.namespace, self.plan = shop, namespace, plan
        self.survey = Survey()
        self.out = Emitter(shop.linker, shop.interp, is_provisional=plan.provisional)
        self.kinds = Kinds(plan.locals, heads)
        self.storage = Storage(self.out, self.kinds, self.survey, shop.interp, namespace, plan.made_late)
        self.procedure: Proc | None = None
        self.loops: list[Loop | None] = []  # None stands for a `catch`, which jumps must reach as exceptions
        self.nesting = 0  # of scripts
        self.branches = 0  # of `if` and `switch`, that the command is inside
        self.guards = Guards(self.out, plan, shop, self.may_jump, self.storage.note_effect)
        self.has_called = False  # something that may have made a variable in the frame
        self.may_doubt = plan.provisional  # or in a survey, whether the code may turn out to be provisional
        self.entry_tests: list[ast.expr] = []  # of the plan's callbacks

    @property
    def is_method(self) -> bool:
        return self.procedure is not None and self.procedure.presets is not None

    def is_preset(self, name: str) -> bool:
        """Whether it is a variable of the object, which the method's frame starts with."""
        return self.procedure is not None and name in (self.procedure.presets or ())

    def is_parameter(self, word: Word) -> bool:
        parameters = dict(self.procedure.parameters if self.procedure else ())
        return isinstance(word, Variable) and word.name in parameters

    def script(self, script: Script, want: bool) -> Code:
        self.nesting += 1
        result, waiting = self.out.constant(""), script.commands[::-1]
        while waiting:
            result = self._guarded(waiting, want) if self.guards.are_due else self._statement(waiting, want)
        self.nesting -= 1
        return result

    def _statement(self, waiting: list[Command], want: bool) -> Code:
        """Takes the next command, which is the last in the list."""
        command, result = waiting.pop(), self.out.constant("")
        with self.out.placed(command):
            if want and not waiting:
                result = self._command(command, True)
            else:
                with self.out.statement():
                    self.out.discard(self._command(command, False))
        if self.shop.interp.variables_traced and (self.has_called or self.storage.loop_uses):
            self.guards.unsettle()
        return result

    def _guarded(self, waiting: list[Command], want: bool) -> Code:
        """An earlier command may have changed what the next ones mean. One test serves until that can happen again."""
        first = waiting[-1]
        part = Script([], first.source, first.start)

        def generate() -> Code | None:
            while True:
                part.commands.append(waiting[-1])
                result = self._statement(waiting, want)
                if not waiting or self.guards.are_due:
                    return result if want and not waiting else None

        with self.out.placed(first):
            return self.guards.unless_stale(generate, self.shop.tiers.run_stale, self.out.linked(part, "part"))

    def assign(self, place: Place, code: Code) -> None:
        """Set a scalar after a script, which may have moved the variables into a frame."""
        if not self.guards.may_have_moved:
            self.storage.assign(place, code)
            return
        name = self.out.at.constant(place.name)
        self.guards.unless_stale(lambda: self.storage.assign(place, code), self.shop.interp.set, name, code.node)

    def may_jump(self) -> None:
        if self.loops and self.loops[-1]:
            self.loops[-1].catches = True

    def opaque(self) -> None:
        """What comes next may do anything."""
        assert not self.plan.provisional
        self.survey.opaque = True
        self._note_unknown()

    def doubt(self, *, shares_any: bool = True) -> None:
        """What comes next may do anything, but in provisional code it first asks for the frames."""
        if not self.may_doubt:
            self.opaque()
            return
        self.survey.doubtful = True
        self.survey.shares_any |= shares_any
        for uses in self.storage.loop_uses:
            uses.doubtful = True
        self._note_unknown()

    def _note_unknown(self) -> None:
        self.has_called = True
        self.guards.unsettle()
        self.storage.note_effect()
        self.may_jump()

    def word(self, word: Word) -> Code:
        if isinstance(word, Literal):
            self.shop.evaluator.register(word)
            return self.out.constant(word.value)
        if isinstance(word, Variable):
            key = None if word.key is None else self._key(word.key)
            with self.out.placed(word):
                return self.read(Place(word.name, key))
        if isinstance(word, Joined):
            parts = self.words(word.parts)
            filled = [code for code in parts if code.constant != ""]
            return filled[0] if len(filled) == 1 and self.out.hides_forms else self.out.concatenation(parts)
        if isinstance(word, Expanded):
            return Code(self.out.as_list(self.word(word.word)))
        return word.code if isinstance(word, Done) else self.script(word, True)

    def read(self, place: Place) -> Code:
        if not self.guards.may_have_moved:
            return self.storage.read(place)
        at, place = self.out.at, self.storage.with_settled_key(place)
        described = at.constant(place.name), at.constant(None) if place.key is None else place.key.node
        return self.guards.unless_stale(lambda: self.storage.read(place), self.shop.interp.read, *described)

    def _key(self, word: Word) -> Code:
        return self.storage.key(self.words(word.parts if isinstance(word, Joined) else [word]))

    def key(self, word: Word) -> Code:
        """The settled text of a word that is a key."""
        key = self.out.settle(self._key(word))
        self.out.use_up(key)
        return key

    def words(self, words: Sequence[Word]) -> list[Code]:
        return self.out.in_order(words, self.word)

    def operands(self, words: Sequence[Word]) -> list[Code]:
        """Their values, each with a probe."""
        return self.out.in_order(words, lambda word: self.out.probed(self.word(word)))

    def arguments(self, words: Sequence[Word]) -> list[ast.expr]:
        codes = zip(words, self.words(words), strict=True)
        return [self.out.at.starred(code.node) if isinstance(word, Expanded) else code.node for word, code in codes]

    def target(self, name: Word, others: Sequence[Word] = ()) -> tuple[Place, list[Code]]:
        """The variable that a word names, with any key settled, and the values of the words after it."""
        if isinstance(name, Literal):
            array, spelled = split_name(name.text)
            return Place(array, None if spelled is None else self.out.constant(spelled)), self.words(others)
        array, parts = element_name(name)
        whole_key = Joined(parts)
        # The key is set aside, since the other words may change the variable that it came from.
        key, *codes = self.out.in_order(
            [whole_key, *others], lambda word: self.out.spill(self._key(word)) if word is whole_key else self.word(word)
        )
        self.out.use_up(key)
        return Place(array, key), codes

    def _command(self, command: Command, want: bool) -> Code:
        first, *words = command.words
        if not isinstance(first, Literal):
            code = self._inlined(COMPUTED, command.words, want)
            assert code
            return code
        if self.plan.runs_apart and not any(self.loops) and self.plan.runs_apart(command):
            evaluator = self.out.linked(self.shop.evaluator, "evaluator")
            self._note_unknown()
            return Code(self.out.at.method(evaluator, "run_command", self.out.linked(command, "command")))
        if not (self.plan.guarded and any(map(self._may_change_commands, words))):
            return self.call(first.text, words, want)
        # The command is looked up last, since working out its words may change it.
        name, words = first.text, [self._done(word) for word in words]
        return self.checked_call(name, words, lambda: self.call(name, words, want), want)

    def checked_call(self, name: str, words: Sequence[Word], generate: Callable[[], Code], want: bool) -> Code:
        """A call whose words have been worked out, which may have changed what the name means."""
        if not self.guards.are_due:
            return generate()
        out = self.out
        general = out.at.tuple_of([out.at.constant(name), *self.arguments(words)])
        wanted = generate if want else lambda: out.discard(generate())
        return self.guards.unless_stale(
            wanted, self.shop.interp.invoke, general, out.linked(self.namespace, "namespace")
        )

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
        if target is None or any(map(self._may_change_commands, words)):
            return False
        if isinstance(target, Proc):
            return not self.plan.unsettles(target)
        if target.declaration.name == "expr":
            return all(isinstance(word, Literal) and "[" not in word.text for word in words)
        return not _runs_scripts(target.declaration, words)

    def _done(self, word: Word) -> Word:
        """The word with its substitutions made now."""
        if isinstance(word, Joined):
            return Joined([self._done(part) for part in word.parts])
        if isinstance(word, Expanded):
            return Expanded(self._done(word.word))
        return word if isinstance(word, Literal) else Done(self.out.spill(self.word(word)))

    def resolve(self, name: str, words: Sequence[Word]) -> tuple[Native | Proc | None, Sequence[Word]]:
        """The builtin or procedure that a call goes to, and the words that it gets."""
        target = self.shop.bindings.rely_on(name, self.namespace)
        if isinstance(target, NativeEnsemble) and words and isinstance(words[0], Literal):
            return target.member(words[0].text), words[1:]
        return target if isinstance(target, Native | Proc) else None, words

    def builtin_call(self, word: object) -> tuple[str, Sequence[Word]]:
        """The name and arguments of the builtin, if this is a script of one call of one without `{*}`."""
        words = word.commands[0].words if isinstance(word, Script) and len(word.commands) == 1 else []
        if not words or not isinstance(words[0], Literal) or any(isinstance(part, Expanded) for part in words):
            return "", ()
        target, rest = self.resolve(words[0].text, words[1:])
        if isinstance(target, Native) and target.declaration.accepts(len(rest)):
            return target.declaration.full_name, rest
        return "", ()

    def nested_builtin(self, word: Word) -> tuple[str, Sequence[Word]]:
        """Like `builtin_call`, for a word that may be compiled as one with its command since nothing can intervene."""
        if self.plan.guarded and (self.guards.are_due or self._may_change_commands(word)):
            return "", ()
        return self.builtin_call(word)

    def call(self, name: str, words: Sequence[Word], want: bool) -> Code:
        target, rest = self.resolve(name, words)
        expanding = any(isinstance(word, Expanded) for word in words)
        if target is None and not expanding and (code := self._inlined(OTHER, [Literal(name), *words], want)):
            return code
        if isinstance(target, Native) and _is_sure_to_accept(target.declaration, rest):
            if code := self._inlined(target.declaration.full_name + " {*}" * expanding, rest, want):
                return code
            arguments = self.arguments(rest)
            self.note_builtin(target.declaration, rest)
            return self.out.typed(self.out.helper(target.function, *arguments), GIVES[target.declaration.gives])
        arguments = self.arguments(words)
        if target is None and self._may_be_discreet(name):
            self.doubt()
            return self.general_call(name, arguments, expanding, wary=self.plan.provisional)
        self.note_call(target, rest)
        if isinstance(target, Proc) and (names := self._references(target, words)):
            return self._call_by_reference(name, target, arguments, names)
        return self.general_call(name, arguments, expanding)

    def _may_be_discreet(self, name: str) -> bool:
        """For a name that is neither a builtin's nor a procedure's."""
        if self.namespace.stands_in and name in self.shop.interp.object_commands:
            return False
        command = self.shop.bindings.rely_on(name, self.namespace)
        return command is None or command.kind == "coroutine"

    def _inlined(self, name: str, words: Sequence[Word], want: bool) -> Code | None:
        block, places = self.out.block, len(self.out.places)
        for inliner in _INLINERS.get(name, ()):
            try:
                return inliner(self, words, want)
            except (Unsuitable, CompileError, TclError):
                # Whatever is wrong with the words, the command itself will say when it runs.
                assert self.out.block is block and len(self.out.places) == places
        return None

    def _references(self, target: Proc, words: Sequence[Word]) -> list[str]:
        is_opaque = self.plan.guarded and not self.plan.provisional
        if self.plan.survey is None or is_opaque or not may_accept(target, words):
            return []
        return self.shop.surveys[target].references(words)

    def _call_by_reference(self, name: str, target: Proc, arguments: Sequence[ast.expr], names: Sequence[str]) -> Code:
        """`version(<a value for each parameter>, <the Var of each name>)`"""
        out, fixed = self.out, len(target.fixed)
        values = [*arguments[:fixed], *(out.linked(default) for default in target.defaults[len(arguments) :])]
        values += [out.at.list_of(arguments[fixed:])] * target.variadic
        if any(isinstance(argument, ast.Starred) for argument in arguments):
            words = out.at.list_of([out.at.constant(name), *arguments])
            values = [out.at.starred(out.at.method(out.linked(target, "procedure"), "values", words))]
        cells = [self.storage.cell(Place(reached)) for reached in names]
        return Code(out.at.call(out.at.name(target.by_reference()), *values, *cells))

    def general_call(
        self, name: str, arguments: Sequence[ast.expr], expanding: bool = False, *, wary: bool = False
    ) -> Code:
        """`site(<arguments>)`, or where their number is not known `spread.invoke((name, <arguments>))`."""
        at = self.out.at
        if expanding:
            return self.spread_call([at.constant(name), *arguments], wary)
        site = self.shop.bindings.site(self.namespace, name, len(arguments), wary=wary)
        return Code(at.call(at.name(site), *arguments))

    def spread_call(self, words: Sequence[ast.expr], wary: bool) -> Code:
        site = self.out.linked(self.shop.spread(self.namespace, wary), "spread")
        return Code(self.out.at.method(site, "invoke", self.out.at.list_of(words)))

    def note_call(self, target: Native | Proc | None, words: Sequence[Word]) -> None:
        if isinstance(target, Native):
            self.note_builtin(target.declaration, words)
        elif target is None:
            self.opaque()
        else:
            self.storage.note_effect()
            self.survey.callees.add(target)
            self.survey.calls.append((target, words))
            for uses in self.storage.loop_uses:
                uses.callees.add(target)
            self.has_called = True
            if self.plan.unsettles(target):
                self.guards.unsettle()
            self.may_jump()

    def note_builtin(self, declaration: Declaration, words: Sequence[Word]) -> None:
        if declaration.needs != "nothing":
            self.storage.note_effect()
        if declaration.full_name in _RAISING_JUMPS:
            self.may_jump()
        if _runs_scripts(declaration, words):
            self.opaque()
        elif declaration.needs == "frame":
            self.survey.expose()
        elif declaration.names_from:
            for word in naming_words(declaration, words):
                note_named(self.survey, word)


def _is_sure_to_accept(declaration: Declaration, words: Sequence[Word]) -> bool:
    count = sum(not isinstance(word, Expanded) for word in words)
    return declaration.accepts(count) and (count == len(words) or declaration.bounds[1] == UNLIMITED)


def _runs_scripts(declaration: Declaration, words: Sequence[Word]) -> bool:
    return declaration.needs == "anything" or ("-command" in declaration.options and may_call(declaration, words))
