"""Inline arithmetic and comparisons on the waiting operands. Each gives None where the runtime must do the work."""

import ast

from quintet.interpreter.native.lowering.values import FLOAT, INT, Value, of_kind
from quintet.interpreter.native.lowering.writer import Writer

WRAPPING = (ast.Add, ast.Sub, ast.Mult, ast.LShift)  # wrap-around commutes with these
_PLAIN: dict[type, str] = {ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul"}
_BITWISE: dict[type, str] = {ast.BitAnd: "and", ast.BitOr: "or", ast.BitXor: "xor"}
_SHIFTS = (ast.LShift, ast.RShift)
_ORDERS: dict[type, tuple[str, str]] = {
    ast.Lt: ("slt", "olt"), ast.LtE: ("sle", "ole"), ast.Gt: ("sgt", "ogt"), ast.GtE: ("sge", "oge"),
    ast.Eq: ("eq", "oeq"), ast.NotEq: ("ne", "une"),
}  # fmt: skip
_EXACT = 1 << 53


class Numbers:
    def __init__(self, writer: Writer) -> None:
        self.writer = writer

    def kinds(self, node: ast.AST, count: int, *, otherwise: int = 0) -> list[int] | None:
        """The guessed kinds of the last operands, if all have one."""
        values = [value for _, value in self.writer.waiting[-count:]]
        kinds = [(value.guess or otherwise) & value.may for value in values]
        return kinds if all(kinds) and self.writer.trusts(node) else None

    def ints(self, node: ast.AST, count: int) -> list[str]:
        return [self.writer.guard(position, INT, node) for position in range(-count, 0)]

    def reals(self, node: ast.AST, kinds: list[int], *, exactly: bool = False) -> list[str]:
        w, reals = self.writer, []
        for position, kind in enumerate(kinds, -len(kinds)):
            bits = w.guard(position, kind, node)
            if kind == INT and exactly:
                w.exit_unless(
                    w.let(f"icmp ule i64 {w.let(f'add i64 {bits}, {_EXACT}')}, {2 * _EXACT}"), node, is_guess=True
                )
            reals.append(w.let(f"{'sitofp' if kind == INT else 'bitcast'} i64 {bits} to double"))
        return reals

    def real(self, register: str) -> Value:
        return of_kind(FLOAT, self.writer.let(f"bitcast double {register} to i64"))

    def binary(self, node: ast.BinOp, *, wraps: bool) -> Value | None:
        operator = type(node.op)
        needs_ints = operator in _BITWISE or operator in _SHIFTS or wraps
        kinds = self.kinds(node, 2, otherwise=INT if needs_ints else 0)
        if kinds is None or operator in (ast.Pow, ast.MatMult):
            return None
        if kinds == [INT, INT] and operator is not ast.Div:
            left, right = self.ints(node, 2)
            return of_kind(INT, self._on_ints(node, operator, left, right, wraps))
        if operator in _BITWISE or operator in _SHIFTS:
            return None
        return self._on_reals(node, operator, *self.reals(node, kinds, exactly=kinds == [INT, INT]))

    def _on_ints(self, node: ast.AST, operator: type, left: str, right: str, wraps: bool) -> str:
        w = self.writer
        if operator in _BITWISE:
            return w.let(f"{_BITWISE[operator]} i64 {left}, {right}")
        if operator in _PLAIN:
            return self.plain(node, _PLAIN[operator], left, right, wraps=wraps)
        if operator in _SHIFTS:
            if not (right.isdigit() and int(right) < 64):
                w.exit_unless(w.let(f"icmp ult i64 {right}, 64"), node, is_guess=True)
            shifted = w.let(f"{'shl' if operator is ast.LShift else 'ashr'} i64 {left}, {right}")
            if operator is ast.LShift and not wraps:
                w.exit_unless(
                    w.let(f"icmp eq i64 {w.let(f'ashr i64 {shifted}, {right}')}, {left}"), node, is_guess=True
                )
            return shifted
        return self._divided(node, operator, left, right)

    def _divided(self, node: ast.AST, operator: type, left: str, right: str) -> str:
        """Python rounds down. For a positive divisor, the processor differs only with a negative remainder."""
        w, divisor = self.writer, int(right) if right.isdigit() else 0
        if divisor.bit_count() == 1 and operator is ast.Mod:
            return w.let(f"and i64 {left}, {divisor - 1}")
        if divisor.bit_count() == 1:
            return w.let(f"ashr i64 {left}, {divisor.bit_length() - 1}")
        if not divisor:
            w.exit_unless(w.let(f"icmp sgt i64 {right}, 0"), node, is_guess=True)
        if operator is ast.Mod:
            remainder = w.let(f"srem i64 {left}, {right}")
            below_zero = w.let(f"ashr i64 {remainder}, 63")
            return w.let(f"add i64 {remainder}, {w.let(f'and i64 {below_zero}, {right}')}")
        quotient = w.let(f"sdiv i64 {left}, {right}")
        remainder = w.let(f"sub i64 {left}, {w.let(f'mul i64 {quotient}, {right}')}")
        return w.let(f"add i64 {quotient}, {w.let(f'ashr i64 {remainder}, 63')}")

    def plain(self, node: ast.AST, operation: str, left: str, right: str, *, wraps: bool = False) -> str:
        w = self.writer
        if wraps:
            return w.let(f"{operation} i64 {left}, {right}")
        checked = w.call("{ i64, i1 }", f"llvm.s{operation}.with.overflow.i64", f"i64 {left}, i64 {right}")
        result, overflowed = (w.let(f"extractvalue {{ i64, i1 }} {checked}, {part}") for part in (0, 1))
        w.exit_unless(overflowed, node, is_negated=True, is_guess=True)
        return result

    def _on_reals(self, node: ast.AST, operator: type, left: str, right: str) -> Value:
        w = self.writer
        if operator in _PLAIN:
            return self.real(w.let(f"f{_PLAIN[operator]} double {left}, {right}"))
        if operator is ast.Div:
            w.exit_unless(w.let(f"fcmp une double {right}, 0.0"), node, is_guess=True)
            return self.real(w.let(f"fdiv double {left}, {right}"))
        is_by_one = isinstance(node, ast.BinOp) and isinstance(node.right, ast.Constant) and node.right.value == 1
        # For positive, finite operands, Python's remainder is C's, and its quotient is rounded from that.
        tests = [w.let(f"fcmp {test}") for test in (f"ogt double {left}, 0.0", f"ogt double {right}, 0.0")]
        is_finite = w.let(f"fcmp olt double {w.let(f'fadd double {left}, {right}')}, 1.0e+300")
        w.exit_unless(w.let(f"and i1 {w.let(f'and i1 {tests[0]}, {tests[1]}')}, {is_finite}"), node, is_guess=True)
        if operator is ast.FloorDiv and is_by_one:
            return self.real(w.call("double", "floor", f"double {left}"))
        remainder = w.call("double", "real_remainder", f"double {left}, double {right}")
        if operator is ast.Mod:
            return self.real(remainder)
        quotient = w.let(f"fdiv double {w.let(f'fsub double {left}, {remainder}')}, {right}")
        floor = w.call("double", "floor", f"double {quotient}")
        is_short = w.let(f"fcmp ogt double {w.let(f'fsub double {quotient}, {floor}')}, 0.5")
        return self.real(w.let(f"select i1 {is_short}, double {w.let(f'fadd double {floor}, 1.0')}, double {floor}"))

    def unary(self, node: ast.UnaryOp, *, wraps: bool) -> Value | None:
        w, kinds = self.writer, self.kinds(node, 1)
        if kinds == [FLOAT] and isinstance(node.op, ast.USub):
            return self.real(w.let(f"fneg double {self.reals(node, kinds)[0]}"))
        if kinds != [INT]:
            return None
        (operand,) = self.ints(node, 1)
        if isinstance(node.op, ast.USub):
            return of_kind(INT, self.plain(node, "sub", "0", operand, wraps=wraps))
        return of_kind(INT, w.let(f"xor i64 {operand}, -1") if isinstance(node.op, ast.Invert) else operand)

    def comparison(self, node: ast.Compare) -> str | None:
        w, kinds = self.writer, self.kinds(node, 2)
        if kinds is None:
            return None
        of_ints, of_reals = _ORDERS[type(node.ops[0])]
        if kinds == [INT, INT]:
            return w.let(f"icmp {of_ints} i64 {', '.join(self.ints(node, 2))}")
        return w.let(f"fcmp {of_reals} double {', '.join(self.reals(node, kinds, exactly=True))}")
