"""Runs BazzBasic entries."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from quintet.builtins.bazzbasic import json_arrays
from quintet.builtins.bazzbasic.arrays import Key, key_of
from quintet.builtins.bazzbasic.constants import CONSTANTS
from quintet.builtins.bazzbasic.media.stage import stage_of
from quintet.builtins.bazzbasic.names import missing_element
from quintet.builtins.bazzbasic.running import Running
from quintet.builtins.bazzbasic.values import NAME, Value, from_units, to_text, without_int
from quintet.builtins.common.letters import upper
from quintet.builtins.console.pictures import Picture
from quintet.builtins.registry.host import Host
from quintet.errors import RunError
from quintet.interpreter.bazzbasic import tree
from quintet.interpreter.bazzbasic.compiler import compile_unit
from quintet.interpreter.bazzbasic.elements import noted_index
from quintet.interpreter.bazzbasic.facts import ANYTHING
from quintet.interpreter.bazzbasic.memory import ARRAY, FUNCTION, Memory, Variables, program_name, python_name
from quintet.interpreter.bazzbasic.parser import parse
from quintet.interpreter.bazzbasic.resolver import resolve
from quintet.interpreter.frame.engine import Engine, Program, call_python
from quintet.interpreter.frame.source import Source


class BazzBasicEngine(Engine):
    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.optimise = True
        self.memory = Memory(self.linker)
        self._changes = 0
        self._stage = stage_of(host)
        host.state(Running)  # starts the clock for TICKS

    def compile(self, source: Source, *, final: bool) -> Program:
        optimise = self.optimise and not self.memory.may_be_reentered
        unit = resolve(parse(source, self.host), self.memory, final=final, optimise=optimise)
        program, changes = compile_unit(unit, self.host, optimise=optimise), self._changes

        def run() -> object:
            # The code builds on the session as it was, so after any change it is compiled afresh.
            if changes != self._changes:
                return self.compile(source, final=final).run()
            self._changes += 1
            try:
                return program.run()
            finally:
                if final:
                    self._stage.close()
                self._stage.end_entry()

        return Program(program.python, run)

    def poll(self) -> float | None:
        return self._stage.poll()

    def close(self) -> None:
        self._stage.close()

    def picture(self) -> Picture | None:
        return self._stage.canvas.snapshot() if self._stage.canvas else None

    def has_window(self) -> bool:
        return self._stage.uses_windows

    def translate(self, error: Exception) -> RunError | None:
        """Generated code leaves missing names and elements to Python, since testing first would cost time."""
        if not isinstance(error, NameError | KeyError | IndexError) or not self.linker.raised_directly(error):
            return None
        function, place = frame = self.linker.stack(error.__traceback__)[0]
        found = re.match(rf"({NAME}|_)(\s*=)?", place.text[place.column - 1 :])
        if isinstance(error, LookupError):
            read = self.memory.reads.get(frame)
            key = _key_of(read, error) if read else error.args[0]
            return missing_element(found[1] if found else "", key)
        python = str(error).split("'")[1]
        name = program_name(python)
        written = found[1] if found and upper(found[1])[:-1] == name[:-1] else name
        if python.startswith(ARRAY):
            return self.memory.undeclared_array(written)
        if python.startswith(FUNCTION):
            return self.memory.undefined_function(written)
        is_assigned = bool(found and found[2])
        return self.memory.undefined_variable(written, in_function=bool(function), is_assigned=is_assigned)

    def variables(self) -> Mapping[str, object]:
        return Variables(self.memory)

    def remember(self, value: Any) -> None:
        self.memory.values.pop("_", None)
        self.memory.drop_array("_")
        is_array = isinstance(value, dict)
        self._set("_", {key: without_int(item) for key, item in value.items()} if is_array else value)

    def to_text(self, value: Any) -> str:
        return from_units(json_arrays.as_json(value) if isinstance(value, dict) else to_text(value))

    def to_python(self, value: Any) -> object:
        if isinstance(value, dict | str | int | float):
            return json_arrays.to_python(value)
        raise RunError("a BazzBasic function is not a value")

    def define(self, name: str, value: object) -> None:
        """A name without a suffix gets `$`. A list or a mapping becomes an array."""
        spelling = name if name.endswith(("$", "#")) else name + "$"
        key, is_array = upper(spelling), isinstance(value, Mapping | list | tuple)
        if not re.fullmatch(NAME, spelling) or key in CONSTANTS:
            raise ValueError(f"{name!r} is not a valid BazzBasic name")
        if key.endswith("#") and (is_array or callable(value)):
            raise ValueError(f"{name!r} names a constant, which holds only a number or a string")
        if callable(value):
            function = _foreign(value, spelling)
            self.memory.expect_reentry()
            self.memory.set_function(key, function, function)
            self._changes += 1
        else:
            self._set(key, json_arrays.flattened(value) if is_array else json_arrays.from_python(value))
        suffix = "(FN)" if callable(value) else "()" * is_array
        self.memory.spellings[key + suffix] = spelling + suffix

    def _set(self, name: str, value: Any) -> None:
        self._changes += 1
        if isinstance(value, dict):
            self.linker.namespace[python_name(name, ARRAY)] = value
            self.memory.element_facts[name] = ANYTHING
        else:
            self.memory.set_value(name, value)


def _key_of(node: tree.Element, error: Exception) -> Key:
    """The key of the element that could not be read, from the variables of the frame that failed."""
    traceback = error.__traceback__
    assert traceback
    while traceback.tb_next:
        traceback = traceback.tb_next
    variables = traceback.tb_frame.f_globals | dict(traceback.tb_frame.f_locals)

    def value_of(position: int, index: tree.Expression) -> Any:
        if isinstance(index, tree.Literal):
            return index.value
        return variables[python_name(index.name) if isinstance(index, tree.Variable) else noted_index(node, position)]

    return key_of(*(value_of(position, index) for position, index in enumerate(node.indices)))


def _foreign(function: Callable[..., object], name: str) -> Callable[..., Value]:
    def converted(*arguments: object) -> Value:
        return json_arrays.from_python(function(*arguments))

    def call(*arguments: Value) -> Any:
        return call_python(converted, name, [json_arrays.to_python(argument) for argument in arguments])

    return call


ENGINE = BazzBasicEngine
