"""What the program and the worker tell each other."""

import ast
from typing import NamedTuple

HELPER = "_native_"  # starts the names of `jobs.HELPERS`
RegionNode = ast.FunctionDef | ast.While | ast.For


class Job(NamedTuple):
    """A loop or function to compile, with what only the running program knows."""

    node: RegionNode
    frame: list[str]  # the variables of its function, as the frame orders them
    cells: frozenset[str]  # those of them that closures share
    free: tuple[str, ...]  # and those that belong to an outer function
    closures: dict[str, tuple[str, ...]]  # the cells that each function defined in it takes
    depth: int  # how many `for` loops lie around it
    linked: dict[str, str]  # the globals that never change, each with its meaning if machine code knows one
    seen: dict[str, str]  # the class that each variable had when it became hot
    distrusted: frozenset[int]  # the nodes at which a guess has proved wrong
    profile: bytes | None  # what earlier code has noted, or None for code that takes notes
    turns_per_poll: int  # a power of two
    is_thorough: bool  # it has run for long enough to repay LLVM's best


class Exit(NamedTuple):
    """A place where Python takes over. Nodes are numbered as `Simplified` has them."""

    node: int  # what Python does next, or what raised the exception if there is one
    evaluated: tuple[int, ...]  # the operands whose values follow the variables
    is_guess: bool  # other code could do without this exit
    note: int | None  # the one in the profile that it proves wrong


class Compiled(NamedTuple):
    file: bytes
    variables: list[str]
    assigned: list[str]  # those that go back into the frame
    exits: list[Exit]
    needs: list[tuple[str, object]]  # what each symbol `need<n>` stands for
    words: int  # of scratch memory: the first counts turns, and the second asks the loop to return to its hook
    notes: int  # the size of a profile
    unsupported: list[str]  # the constructs that always exit
    is_trifle: bool  # a function so small that only other machine code gains by calling it
