"""A generated expression, with what is known of its value."""

import ast
from typing import NamedTuple

Block = list[ast.stmt]

# A kind is a set of these bits.
INT, FLOAT, STR, LIST, DICT = 1, 2, 4, 8, 16
UNSET = 32  # of a variable
BOOL = 64  # Python's own, which becomes 0 or 1 before it leaves an expression
NAN = 128  # arithmetic may have gone wrong, which is an error as soon as the value is used
QUIET_NAN = 256  # may be a NaN that comparisons and functions accept
NUMBER = INT | FLOAT
ANY = NUMBER | STR | LIST | DICT

CLASSES = {INT: int, FLOAT: float, STR: str, LIST: list, DICT: dict}
KINDS: dict[type, int] = {class_: kind for kind, class_ in CLASSES.items()}
GIVES = {"any": ANY, "int": INT, "float": FLOAT, "str": STR, "list": LIST, "dict": DICT}


class Code(NamedTuple):
    """`node` is evaluated once. `probe` may be repeated: it does nothing, and gives the value or else None."""

    node: ast.expr
    kind: int = ANY
    probe: ast.expr | None = None

    @property
    def constant(self) -> str | int | float | None:
        """The value if it is known, and otherwise None."""
        value = self.node.value if isinstance(self.node, ast.Constant) else None
        return value if isinstance(value, str | int | float) else None

    @property
    def settled(self) -> bool:
        """Whether evaluating it does nothing and cannot fail."""
        return self.node is self.probe

    @property
    def again(self) -> ast.expr:
        """The probe of a value that is known to have one."""
        assert self.probe
        return self.probe

    def within(self, kind: int) -> bool:
        return not self.kind & ~kind
