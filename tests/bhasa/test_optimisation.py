"""Fast paths must be invisible."""

from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support import output
from support.programs import EDGES, outcomes

NAMES = ("a", "b", "c")


class Programs:
    """A few names, declared again and again in every kind of scope, holding any kind of number."""

    def __init__(self, random):
        self.pick = lambda *choices: random.choice(choices)()
        self.choice = random.choice
        self.loops = 0

    def value(self, depth):
        if depth <= 0:
            return self.choice([*NAMES * 6, *map(str, EDGES), "2.5", "-3", "বাইট(7)", "দশমিক(0.1)", "দৈর্ঘ্য(list)"])
        a, b, c = (self.value(depth - 1) for _ in range(3))
        return self.pick(
            lambda: f"({a} {self.choice('+-*')} {b})",
            lambda: f"(-{a} {self.choice('/%')} 7)",
            lambda: f"যদি ({a} {self.choice(['<', '==', '>=', '!='])} {b} || !{c}) {{ {a} }} নাহলে {{ {c} }}",
            lambda: f"যদি ({a} < {b}) {{ {self.choice(NAMES)} = {b}; {c} }} নাহলে {{ {a} }}",
            lambda: f"সর্বোচ্চ({a}, {b})",
            lambda: f"পরম({a})",
            lambda: f'দৈর্ঘ্য(লেখা("abc"[ফাংশন() {{ {self.choice("0139")} - 1 }}()]))',
            lambda: f"ফাংশন({self.choice(NAMES)}) {{ {self.statement(depth - 2)}; {a} }}({b})",
            lambda: f"{{{a}: 1, সত্য: {b}}}[সত্য]",
        )

    def statement(self, depth):
        name, value = self.choice(NAMES), self.value(min(depth, 2))
        simple = [f"ধরি {name} = {value}", f"{name} = {value}", f"list = যোগ(list, {value})", f"লেখ({value})"]
        simple.append(f"later = যোগ(later, ফাংশন() {{ {name} = {name} + 1; {name} }})")
        if depth <= 0:
            return self.choice(simple)
        self.loops += 1
        i, body = f"i{self.loops}", f"{self.statement(depth - 1)}; {self.statement(depth - 1)}"
        return self.choice(
            [
                self.choice(simple),
                f"যদি ({name} < {value}) {{ {body} }}",
                f"পর্যন্ত (ধরি {i} = 0; {i} < 3; {i} = {i} + 1) {{ {body}; {name} = {name} + {i} }}",
                f"ধরি m{i} = [[1, 2]][0]; পর্যন্ত (ধরি {i} = 0; {i} < দৈর্ঘ্য(m{i}); {i} = {i} + 1) {{ {body} }}",
            ]
        )


@given(st.integers(0, 2**32))
def test_a_file_the_prompt_and_unoptimised_code_agree(seed):
    programs = Programs(Random(seed))
    lines = ["ধরি a = 1; ধরি b = 2; ধরি c = 3; ধরি list = []; ধরি later = [];"]
    lines += [programs.statement(3) + ";" for _ in range(3)]
    lines.append("লেখ(a, b, c, list, ম্যাপ(later, ফাংশন(f) { f() }))")
    assert len(outcomes("bhasa", lines)) == 1, "\n".join(lines)


@pytest.mark.parametrize(
    "loop",
    [
        "ধরি a = []; পর্যন্ত (ধরি i = 0; i < 50; i = i + 1) { a = যোগ(a, i) }",
        "ধরি s = স্ট্রাক্ট {a: []}; যতক্ষণ (দৈর্ঘ্য(s.a) < 50) { s.a = যোগ(s.a, 1) }",
        "শ্রেণী C { a = []; add(x) { এই.a = যোগ(এই.a, x) } }; ধরি c = নতুন C(); যতক্ষণ (দৈর্ঘ্য(c.a) < 50) { c.add(1) }",
    ],
)
def test_pushing_in_a_loop_does_not_copy(loop, monkeypatch):
    copies = []
    monkeypatch.setattr("quintet.builtins.bhasa.collections.check_size", lambda *arguments: copies.append(arguments))
    assert output("bhasa", loop + "; লেখ(যোগ([], 1))") == "[1]\n"
    assert len(copies) == 1
