"""Random programs that always end, for checking that two ways of compiling agree."""

from quintet import QuintetError
from quintet.interpreter.frame.source import Source

from support import workspace

INT, ARITHMETIC = "int", "+-*"  # named, because Python 3.11 cannot nest a third kind of quote in an f-string
EDGES = (0, 1, 2, 3, 7, 10, 63, 64, 1024, 1025, 2**31, 2**32, 2**53 + 1, 2**61, 2**62 - 1, 2**62, 2**62 + 1, 2**63 - 1)


def outcomes(language, lines):
    """The different results of running the lines unoptimised, as a file, as one entry and as many."""
    whole, results = ["\n".join(lines)], set()
    for entries, optimise, final in (
        (whole, False, False),
        (whole, True, True),
        (whole, True, False),
        (lines, True, False),
    ):
        space, message = workspace(language), None
        space.engine.optimise = optimise
        try:
            for entry in entries:
                space.engine.execute(Source(entry), final=final)
        except QuintetError as error:
            message = error.message
        assert "internal error" not in (message or "")
        results.add((space.console.stdout.getvalue(), message))
    return results


class TengoPrograms:
    """Each variable keeps to a sort, mostly, so that a program gets far before any error stops it."""

    def __init__(self, random):
        self.random = random
        self.count = 0
        self.scope = []  # (name, sort, assignable)

    def program(self):
        """The top-level statements."""
        lines = [self.declare(sort, 1) for sort in ("int", "int", "float", "string", "array", "map")]
        lines += [self.statement(3, False, False) for _ in range(self.random.randint(3, 8))]
        return [*lines, *(f"println({name})" for name, sort, _ in self.scope if sort != "function")]

    def pick(self, *choices):
        choice = self.random.choice(choices)
        return choice() if callable(choice) else choice

    def fresh(self):
        self.count += 1
        return f"v{self.count}"

    def variable(self, sort, assignable=False):
        names = [name for name, its_sort, free in self.scope if its_sort == sort and (free or not assignable)]
        return self.random.choice(names) if names else None

    def declare(self, sort, depth):
        value, name = self.value(sort, depth), self.fresh()
        self.scope.append((name, sort, True))
        return f"{name} := {value}"

    def value(self, sort, depth):
        if self.random.random() < 0.004:
            sort = self.pick("int", "float", "string", "array", "bool")
        if (depth <= 0 or self.random.random() < 0.3) and (name := self.variable(sort)) and self.random.random() < 0.8:
            return name
        if depth <= 0:
            return self.literal(sort)

        def of(its_sort):
            return self.value(its_sort, depth - 1)

        if self.random.random() < 0.15:
            return self.pick(
                lambda: f"({of('bool')} ? {of(sort)} : {of(sort)})",
                lambda: f"[{of(sort)}][0]",
                lambda: f"({{k: {of(sort)}}}).k",
                lambda: f"({of(sort)} {self.pick('&&', '||')} {of(sort)})",
            )
        return getattr(self, sort)(of)

    def literal(self, sort):
        return {
            "int": lambda: self.pick("", "", "-") + str(self.pick(*EDGES, *range(6), *range(6))),
            "float": lambda: self.pick("0.0", "-0.0", "1.5", "-2.25", "1e300", "9007199254740992.0", "3.0"),
            "string": lambda: self.pick('""', '"a"', '"héllo"', '"k"'),
            "bool": lambda: self.pick("true", "false"),
            "array": lambda: self.pick("[1]", "[3, 4, 5]"),
            "map": lambda: "({k: 1, list: [2], s: `s`})",
        }[sort]()

    def int(self, of):
        function = self.variable("function")
        return self.pick(
            lambda: f"({of('int')} {self.pick(*'+-*+-*&|^', '&^', '<<', '>>')} {of('int')})",
            lambda: f"({of('int')} {self.pick(*'+-')} {self.pick(1, 2, 1024)})",
            lambda: (
                f"({of('int')} {self.pick(*'/%')} {self.pick('3', '-1', '-7', '1000003', lambda: f'({of(INT)} | 1)')})"
            ),
            lambda: f"({self.pick('-', '^', '+')} {of('int')})",
            lambda: f"len({of(self.pick('array', 'string', 'map'))})",
            lambda: f"({of('array')}[{of('int')} % 4] || 0)",
            lambda: f"int({of('float')})",
            lambda: f"{function}({of('int')})" if function else of("int"),
        )

    def float(self, of):
        sorts = self.pick(("float", "float"), ("int", "float"), ("float", "int"))
        return self.pick(
            lambda: f"({of(sorts[0])} {self.pick(*'+-*/')} {of(sorts[1])})",
            lambda: f"(- {of('float')})",
            lambda: f'import("math").{self.pick("max", "pow")}({of(sorts[0])}, {of(sorts[1])})',
        )

    def string(self, of):
        verbs = {"int": ("%d", "%05d", "%-4d", "%x", "%6X"), "float": ("%f", "%08.2f", "%.0f"), "string": ("%s", "%4s")}
        sort = self.pick(*verbs)
        return self.pick(
            lambda: f"({of('string')}[:20] + {of(sort)})[:40]",
            lambda: f'format("<{self.pick(*verbs[sort])}>", {of(sort)})',
            lambda: f"string({of('string')}[{of('int')} % 3], `none`)",
        )

    def bool(self, of):
        numbers, anything = ("int", "int", "float"), ("int", "float", "string", "bool", "array")
        return self.pick(
            lambda: (
                f"({of(self.pick(*numbers))} {self.pick('<', '<=', '>', '>=', '==', '!=')} {of(self.pick(*numbers))})"
            ),
            lambda: f"({of('int')} {self.pick('<', '<=', '>', '>=', '==', '!=')} {of('int')})",
            lambda: f"({of(self.pick(*anything))} {self.pick('==', '!=')} {of(self.pick(*anything))})",
            lambda: f"(!{of(self.pick(*anything))})",
            lambda: f"({of('bool')} {self.pick('&&', '||')} {of('bool')})",
        )

    def array(self, of):
        return self.pick(
            lambda: f"[{of('int')}, {of('int')}]",
            lambda: f"append({of('array')}, {of('int')})[:6]",
            lambda: f"{of('map')}.list",
        )

    def map(self, of):
        return f"({{k: {of('int')}, list: {of('array')}, s: ``}})"

    def block(self, depth, in_loop, in_function, *own):
        size = len(self.scope)
        self.scope += own
        body = [self.statement(depth - 1, in_loop, in_function) for _ in range(self.random.randint(1, 3))]
        del self.scope[size:]
        return "; ".join(body)

    def statement(self, depth, in_loop, in_function):
        sort = self.pick("int", "int", "int", "float", "string", "array")
        number, array, record = self.variable("int", True), self.variable("array", True), self.variable("map", True)
        growing, text = self.pick(array, f"{record}.list"), self.pick(self.variable("string", True), f"{record}.s")
        simple = [
            lambda: self.declare(sort, 2),
            lambda: f"{self.variable(sort, True)} = {self.value(sort, 3)}",
            lambda: f"{number}{self.pick('++', '--', lambda: f' {self.pick(*ARITHMETIC)}= {self.value(INT, 1)}')}",
            lambda: f"{growing} = append({growing}, {self.value('int', 1)})",
            lambda: self.roundabout_append(growing, self.pick(array, f"{record}.list")),
            lambda: f"for key, item in {record} {{ {record}.k++; if key == `k` {{ println(item) }} }}",
            lambda: f"if len({growing}) > 1 {{ {growing} = {growing}[1:] }}",
            lambda: f"{growing} += [{self.value('int', 1)}]",
            lambda: f"{text} = {text} + {self.value('int', 1)} + {self.value('string', 1)}[:9]",
            lambda: f"{self.pick(f'{array}[0]', f'{record}.k')} {self.pick('=', '+=')} {self.value('int', 2)}",
            lambda: f"println({self.value(self.pick(sort, 'bool'), 3)})",
        ]
        jumps = ["break", "continue"] * in_loop + [lambda: f"return {self.value('int', 2)}"] * in_function
        simple += [lambda: f"if {self.value('bool', 2)} {{ {self.pick(*jumps)} }}"] * bool(jumps)
        if depth <= 0 or self.random.random() < 0.5:
            return self.pick(*simple)
        return self.random.choice([self.branch, self.loop, self.loop, self.function])(depth, in_loop, in_function)

    def roundabout_append(self, source, target):
        held, item = self.fresh(), self.value("int", 1)
        return self.pick(
            f"{target} = append({source} || [], {item})",
            f"{target} = len({source}) > 1 ? append({source}, {item}) : [1]",
            f"{held} := {source}; {target} = append({held}, {item})",
            f"{held} := {source}; {target} = append({held}, {item}); println({held})",
            f"{held} := {source}; {held} = append({held}, {item}); {target} = {held}",
            f"{held} := func(items, n) {{ return append(items, n) }}; {target} = {held}({source}, {item})",
        )

    def branch(self, depth, *context):
        return (
            f"if {self.value('bool', 2)} {{ {self.block(depth, *context)} }} else {{ {self.block(depth, *context)} }}"
        )

    def loop(self, depth, in_loop, in_function):
        name, turns = self.fresh(), self.fresh()
        comparison, limit = self.pick("<", "<=", ">", ">="), self.value(self.pick("int", "int", "float"), 1)
        step = self.pick("++", "--", " += 3", f" += {self.value('int', 0)}")
        head = self.pick(
            lambda: f"{name} := {self.value('int', 1)}; {name} {comparison} {limit}; {name}{step}",
            lambda: f"{name} := 0; {name} < 4; {name}++",
            lambda: f"{name} in {self.value('array', 1)}",
            lambda: f"{name} in range({self.pick(-2, 0, 5)}, 3)",
        )
        body = self.block(depth, True, in_function, (name, "int", self.random.random() < 0.2))
        return f"{turns} := 0; for {head} {{ {turns}++; if {turns} > 5 {{ break }}; {body} }}"

    def function(self, depth, in_loop, in_function):
        name, parameter = self.fresh(), self.fresh()
        body = self.block(depth, False, True, (parameter, "int", True))
        result = self.value("int", 2)
        self.scope.append((name, "function", False))
        return f"{name} := func({parameter}) {{ {body}; return {parameter} + {result} }}"
