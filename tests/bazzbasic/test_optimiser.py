"""Inference must never change what a program does."""

import ast
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quintet import QuintetError
from quintet.builtins.bazzbasic.arrays import settings_text
from quintet.interpreter.bazzbasic import inference
from quintet.interpreter.frame.source import Source

from support import workspace
from support.tiers import in_both_tiers, needs_native

NAMES = ["a$", "b$", "c$", "d$"]
WHOLE = ["0", "1", "2", "3", "7", "-1", "-4", "1000003", "67108864", "1099511627776", "K#"]
OTHER = ["0.5", "-2.5", "9007199254740993", '""', '"x"', '"X"', '"12"', '"1,2"', '" "']
OPERATORS = ["+", "+", "+", "-", "-", "*", "*", "/", "%", "=", "<>", "<", "<=", ">", ">=", "AND", "OR"]
CALLS = [
    "-{}", "NOT {}", "MOD({}, {})", "MOD({}, 5)", "INT({})", "INT({} / 2)", "FLOOR({} / {})", "ABS({})", "MIN({}, {})",
    "MAX({}, {})", "SQR({})", "STR({})", "VAL({})", "LEN({})", "UCASE({})", 'MID("abcdef", {}, 1)', "MID({}, 2, 2)",
    'LEFT("abc", {})', 'REPLACE({}, "1", "")', "HASKEY(t$({}))", "t$(1)", "BETWEEN({}, 0, {})",
    "ASC({})", "g$(1, LEN({}) > 1)", 'r$(LEN({}) > 1, "x")', "HASKEY(g$(1, VAL({})))", "LEN(g$())", "CHR({})",
    '(MID("aBc", {}, 1) = "b")', "CHR(ASC({}) + 1)", "INSTR({}, {})", "LCASE({})", 'p$(LEN({}) > 1, "n")',
    'p$(1, "s")', 'HASKEY(k$({}, {}))', 'HASKEY(k$({}, "x"))', "HASKEY(w$({}))", "w$(LEN({}) > 1)",
    "(MOD({}, 3) + 0)", "(0 - INT({} / 4))", "(-{} * {} - 1)", "(INT({} / 2) * 0 - 0)", "MOD({}, {} + 1)",
    "DISTANCE({}, 1, 4, {})", 'MID("abcdef", {} * -1)',
    'RIGHT("abc", {})', 'RIGHT({}, 2)', 'INSTR(2, {}, STR({}))', 'LEFT("abc", MOD({}, 3))',
]  # fmt: skip
ARRAYS = """DIM t$, u$, g$, r$, p$, k$, w$, s$ : t$(1) = 5 : u$(0) = 1 : u$(1) = 2
g$(1, 0) = 3 : g$(1, 1) = 4 : r$(0, "x") = 1 : r$(1, "x") = 2
p$(0, "n") = 1 : p$(1, "n") = -1 : p$(1, "s") = "a" : FOR z$ = 0 TO 1 : w$(z$) = 1 : NEXT"""


class Writer:
    """Writes programs that end: loops are short, and jumps go forwards or use up fuel."""

    def __init__(self, chance):
        self.chance = chance
        self.atoms = NAMES * 4 + WHOLE + OTHER * (chance.random() < 0.5)
        self.calls = CALLS
        self.count = 0
        self.ahead = []
        self.may_return = False

    def expression(self, depth=2):
        roll = self.chance.random()
        if depth == 0 or roll < 0.3:
            return self.chance.choice(self.atoms)
        if roll < 0.75:
            return f"({self.expression(depth - 1)} {self.chance.choice(OPERATORS)} {self.expression(depth - 1)})"
        return self.chance.choice(self.calls).format(self.expression(depth - 1), self.expression(depth - 1))

    def block(self, depth, subroutines=False):
        return "\n".join(self.statement(depth, subroutines) for _ in range(self.chance.randint(1, 4)))

    def statement(self, depth, subroutines):
        self.count += 1
        name, value, n = self.chance.choice(NAMES), self.expression(), self.count
        small = self.chance.choice(["0", "1", "3", "-2", "2.5", "K#", '"2"'])
        compare = self.chance.choice(["<", "<=", ">", ">=", "=", "<>"])
        match self.chance.randrange(20 if depth else 14) - 5:
            case -5:
                field = self.chance.choice(['"n"', '"n"', '"N"', '"s"', '"s"', 'LCASE("N")'])
                return f"p$(1, {field}) {self.chance.choice(['=', '+='])} {value}"
            case -4 if self.chance.random() < 0.3:
                return f'{name} = SPLIT(s$, {value}, "1") : PRINT s$(0) : s$({self.chance.choice("013")}) = "z"'
            case -4:
                index = self.chance.choice(["0", "2", "3", "LEN(w$())"])
                return f"k$({name}, {self.expression(0)}) = 1 : w$({index}) = {value} : PRINT ASJSON(k$)"
            case -3:
                return f'g$({self.chance.choice("12")}, VAL({name})) = {value} : r$(1, "X") += {self.expression(1)}'
            case -2:
                return f"GOSUB [{self.chance.choice(subroutines)}]" if subroutines else "PRINT LEN(g$())"
            case -1:
                return f"IF {value} THEN RETURN" if self.may_return else f"{name} = u$(0)"
            case 0 | 1:
                return f"{name} = {value}"
            case 2:
                return f"{name} {self.chance.choice(['+=', '-=', '*=', '/='])} {self.expression(1)}"
            case 3:
                return f'PRINT {value}; " "; FSTRING("{{{{-{name}-}}}}")'
            case 4:
                return f"t$({self.expression(1)}) = {value} : t$(1) += {self.expression(1)}"
            case 5:
                index = self.chance.choice(["0", "1", "2", "4", "LEN(u$())", "LEN(u$())", f"LEN({name}) % 3"])
                return self.chance.choice([f"{name} = {name} + 1", f"u$({index}) = {value}", f"u$(0) += u$({index})"])
            case 6:
                return f"IF {value} THEN GOSUB [{subroutines[0]}]" if subroutines else f"PRINT {value}"
            case 7:
                self.ahead.append(f"[l{n}]")
                return f"IF {value} THEN GOTO [l{n}]"
            case 8:
                return self.ahead.pop() if self.ahead else f"PRINT {name}"
            case 9 | 10:
                first, second, third = (self.block(depth - 1, subroutines) for _ in range(3))
                test = self.chance.choice([f"{name} {compare} {self.expression(1)}", f"BETWEEN({name}, 1, {small})"])
                return f"IF {test} THEN\n{first}\nELSEIF {value} THEN\n{second}\nELSE\n{third}\nEND IF"
            case 11 | 12:
                step = self.chance.choice(["", "", "STEP -1", "STEP 2", "STEP 0.75", "STEP 0"])
                body = f"{name} = i{n}$\n{self.block(depth - 1, subroutines)}"
                return f"FOR i{n}$ = {self.chance.choice('013')} TO {small} {step}\n{body}\nNEXT"
            case 13:
                body = self.block(depth - 1, subroutines)
                return f"WHILE fuel$ > 0 AND {name} {compare} {self.expression(1)}\nfuel$ -= 1\n{body}\nWEND"
        return f"[b{n}]\n{self.block(depth - 1, subroutines)}\nfuel$ -= 1\nIF fuel$ > 0 AND {value} THEN GOTO [b{n}]"

    def body(self, depth, subroutines=False):
        return "\n".join([self.block(depth, subroutines), *(self.ahead.pop() for _ in range(len(self.ahead)))])

    def entries(self):
        function = (
            f"DEF FN f$(a$, b$)\nLET c$ = 1, d$ = 2, fuel$ = 3\n{self.body(1)}\nRETURN {self.expression()}\nEND DEF"
        )
        self.calls = [*CALLS, "FN f$({}, {})", "FN f$({}, {})", "FN f$({})"]
        values = ", ".join(f"{name} = {self.chance.choice(WHOLE)}" for name in NAMES)
        setup = f"LET K# = 4 : LET fuel$ = 9, {values}\n{ARRAYS}\n{function}"
        report = "PRINT a$, b$, c$, d$, ASJSON(t$), u$(0), LEN(u$())"
        main = f"{self.body(2, ['outer', 'inner'])}\n{report}\nEND\n"
        self.may_return = True
        main += f"[outer]\n{self.body(2, ['inner'])}\nRETURN\n[inner]\n{self.body(1)}\nRETURN"
        return [setup, main]


def outcome(entries, optimise, final=False):
    space = workspace("bazzbasic")
    space.engine.optimise = optimise
    try:
        for entry in entries:
            space.engine.execute(Source(entry), final=final)
    except QuintetError as error:
        assert "internal error" not in error.message, "\n".join(entries)
        return space.console.stdout.getvalue(), error.message
    return space.console.stdout.getvalue() + settings_text(space.engine.variables().get("u$", {})), None


@given(st.integers(0, 1 << 32))
def test_optimised_plain_and_piecewise_runs_agree(seed):
    entries = Writer(random.Random(seed)).entries()
    program = "\n".join(entries)
    expected = outcome([program], optimise=False)
    assert outcome([program], optimise=True) == expected, program
    assert outcome([program], optimise=True, final=True) == expected, program
    assert outcome(entries, optimise=True) == expected, program


@needs_native
@settings(max_examples=settings().max_examples // 5)
@given(st.integers(0, 1 << 32))
def test_machine_code_agrees_with_python(seed):
    program = "\n".join(Writer(random.Random(seed)).entries())
    plain, native = in_both_tiers(lambda: outcome([program], optimise=True, final=True))
    assert native == plain, program


def test_whole_results_print_as_whole_without_the_optimiser():
    source = "LET a$ = 2 : PRINT ABS(a$ > 1), MAX(a$ > 1, 0), MOD(a$ > 1, 2), INT((a$ > 1) / 1)"
    assert outcome([source], optimise=False) == ("1\t1\t1\t1\n", None)


@pytest.mark.parametrize(
    ("source", "printed"),
    [
        ("LET n$ = 1 : FOR i$ = 1 TO 25 : n$ *= i$ : NEXT : PRINT n$", "1.5511210043330986E+25"),
        ("LET n$ = 1 : FOR i$ = 1 TO 53 : n$ += n$ : NEXT : PRINT n$ + 1 - n$", "0"),
        ("FOR i$ = 0 TO 0 : PRINT i$ * -1; -i$; MOD(i$ - 3, 3); 0 - i$ : NEXT", "-0-0-00"),
        ("LET a$ = 1099511627775 : PRINT a$ * a$", "1.2089258196124302E+24"),
    ],
)
def test_integers_behave_as_doubles(source, printed):
    assert outcome([source], optimise=True) == (printed + "\n", None)


def generated(source):
    program = workspace("bazzbasic").engine.compile(Source(source), final=True)
    return "\n".join(ast.unparse(ast.fix_missing_locations(statement)) for statement in program.python)


def test_a_loop_without_jumps_is_a_python_loop_even_among_labels():
    python = generated("GOSUB [s] : END\n[s]\nLET t$ = 0 : FOR i$ = 1 TO 9 : t$ = t$ + i$ % 2 : NEXT : RETURN")
    assert "for v_I_ in" in python
    assert "v_T_ = v_T_ + v_I_ % 2" in python


def test_a_constant_template_is_an_f_string():
    assert "f'n={v_I_}\\n'" in generated('FOR i$ = 1 TO 3 : PRINT FSTRING("n={{-i$-}}") : NEXT')


def test_subroutines_and_plain_jumps_need_no_dispatch():
    python = generated(
        "LET n$ = 0\n[again]\nFOR i$ = 1 TO 3\nIF i$ = 2 THEN GOTO [next]\nGOSUB [add]\n[next]\nNEXT\n"
        "IF n$ < 9 THEN GOTO [again]\nEND\n[add]\nIF n$ = 5 THEN n$ = 7 : RETURN\nn$ += 1\nRETURN"
    )
    assert "for v_I_ in" in python
    assert "due" not in python


def test_a_missing_element_is_named_whatever_the_arrays_layout():
    source = 'DIM a$, b$ : b$(0) = 4 : a$(1, "Size") = 2 : LET i$ = 0 : PRINT a$(b$(i$ + 0) + 1, "Size")'
    assert outcome([source], optimise=True, final=True) == ("", 'array element a$(5, "Size") is not initialized')


def test_an_array_of_whole_numbers_can_take_fractions_in_a_later_entry():
    entries = ["DIM a$ : a$(0) = 1099511627775", 'a$(1) = 0.5 : a$(2) = "x" : PRINT a$(0) * a$(0)']
    assert outcome(entries, optimise=True) == ("1.2089258196124302E+24\n", None)


def test_a_tables_fields_are_inferred_apart():
    source = 'DIM p$ : p$(0, "name") = "Ada" : p$(0, "age") = 36 : PRINT p$(0, "age") + 1; p$(0, "name") + 1'
    assert outcome([source], optimise=True, final=True) == ("37Ada1\n", None)
    assert "__class__" not in generated(source)


def test_a_row_of_calls_that_feed_each_other_is_analysed_in_few_passes(monkeypatch):
    passes, analyse = [], inference._Inference.analyse
    monkeypatch.setattr(
        inference._Inference, "analyse", lambda self, scope: (passes.append(scope), analyse(self, scope))
    )
    functions = "".join(f"DEF FN f{n}$(x$)\nRETURN x$ + 1\nEND DEF\n" for n in range(100))
    calls = "".join(f"a$ = FN f{n}$(a$)\n" for n in range(100))
    assert outcome([f"{functions}LET a$ = 0\n{calls}PRINT a$"], optimise=True, final=True) == ("100\n", None)
    assert sum(not scope.name for scope in passes) < 8
