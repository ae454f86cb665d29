"""Random Tengo and Bhasa programs whose arrays, maps and functions are aliased, changed and passed around."""

WORDS = {
    "tengo": {
        "let": "{0} := {1}",
        "func": "func({0}) {{ {1} }}",
        "return": "return {0}",
        "if": "if {0} {{ {1} }}",
        "for": "for {0} := 0; {0} < {1}; {0}++ {{ {2} }}",
        "choose": "({0} ? {1} : {2})",
        "print": "println({0})",
        "null": "undefined",
        "true": "true",
        "len": "len({0})",
        "append": "append({0}, {1})",
        "rest": "{0}[1:]",
        "text": "string({0})",
        "code": "int({0}[{1}])",
        "map": 'import("enum").map({0}, func(_, x) {{ return {1}(x) }})',
        "object": "({{k: {0}, list: {1}, get: func(self)(n) {{ self.k += 1; return self.k + n }}}})",
        "others": [
            "delete({map}, `k`)",
            "splice({array}, 0, 1, {any})",
            "{array} += [1]; {array} = {array}[:len({array}) - 1]",
            "{array} = copy({array})",
            "{map} = immutable({map})",
            "for key, item in {map} {{ if is_int(item) {{ {int} += item }} }}",
            "for c in {string} {{ if c >= 'a' {{ {int} += int(c - 'a') }} }}",
            "{map}[{int}] = {any}",
        ],
        "prelude": [],
    },
    "bhasa": {
        "let": "ধরি {0} = {1}",
        "func": "ফাংশন({0}) {{ {1} }}",
        "return": "ফেরত {0}",
        "if": "যদি ({0}) {{ {1} }}",
        "for": "পর্যন্ত (ধরি {0} = 0; {0} < {1}; {0} = {0} + 1) {{ {2} }}",
        "choose": "(যদি ({0}) {{ {1} }} নাহলে {{ {2} }})",
        "print": "লেখ({0})",
        "null": "নাল",
        "true": "সত্য",
        "len": "দৈর্ঘ্য({0})",
        "append": "যোগ({0}, {1})",
        "rest": "বাকি({0})",
        "text": "লেখা({0})",
        "code": "কোড(অক্ষর({0}, {1}))",
        "map": "ম্যাপ({0}, {1})",
        "object": "(নতুন Child({0}, {1}))",
        "others": [
            "{array} = উল্টাও({array})",
            "{int} = সর্বনিম্ন({int}, শেষ({array}))",
            "{int} = পরম(প্রথম({array}))",
            "{map} = স্ট্রাক্ট {{k: {int}, list: {array}, get: ফাংশন(n) {{ n }}}}",
            '{map} = একত্রিত({{"k": {any}, "get": ফাংশন(n) {{ 1.5 }}}}, {{"list": {array}}})',
            "{map} = নতুন Base({int}, {array})",
        ],
        "prelude": [
            "শ্রেণী Base { k = 0; list; নির্মাতা(k, list) { এই.k = k; এই.list = list; } "
            "পদ্ধতি get(n) { এই.k = এই.k + 1; এই.k + n } }",
            "শ্রেণী Child প্রসারিত Base { পদ্ধতি get(n) { উর্ধ্ব.get(n) * 2 } }",
        ],
    },
}
SORTS = ("int", "string", "array", "table", "map", "function")


class ContainerPrograms:
    """Now and then a value is of the wrong sort or missing, which is where a wrong inference would show."""

    def __init__(self, random, language):
        self.random = random
        self.words = WORDS[language]
        self.names = {sort: [] for sort in SORTS}
        self.count = 0
        self.in_function = False

    def program(self):
        lines = [*self.words["prelude"], *(self.declare(sort) for sort in SORTS * 2)]
        lines += [self.statement(2) for _ in range(self.random.randint(4, 9))]
        return [*lines, *(self.say("print", name) for sort in SORTS[:4] for name in self.names[sort])]

    def say(self, word, *parts):
        return self.words[word].format(*parts)

    def pick(self, *choices):
        choice = self.random.choice(choices)
        return choice() if callable(choice) else choice

    def fresh(self):
        self.count += 1
        return f"v{self.count}"

    def name(self, sort):
        return self.random.choice(self.names[sort])

    def declare(self, sort):
        value, name = self.new(sort), self.fresh()
        self.names[sort].append(name)
        return self.say("let", name, value)

    def new(self, sort):
        if sort == "function":
            return self.function()
        if sort == "map":
            return self.say("object", self.value("int", 0), self.value("array", 0))
        if sort in ("array", "table"):
            inner = "int" if sort == "array" else "array"
            return f"[{', '.join(self.value(inner, 0) for _ in range(self.random.randint(3, 5)))}]"
        return self.pick("0", "1", "2", "3") if sort == "int" else self.pick('"abc"', '"héllo"')

    def function(self):
        """It calls no function, so every program ends."""
        parameter, outer = self.fresh(), self.in_function
        self.in_function = True
        self.names["int"].append(parameter)
        body = [self.statement(0) for _ in range(self.pick(0, 0, 1, 2))]
        body.append(self.say("return", self.value("int", 2)))
        self.names["int"].remove(parameter)
        self.in_function = outer
        return self.say("func", parameter, "; ".join(body))

    def index(self):
        return self.pick(*"012" * 12, "-1", "9", lambda: f"{self.name('int')} % 3", lambda: f"{self.name('int')} & 1")

    def odd_value(self):
        return self.pick("2.5", '"s"', self.say("null"), self.say("true"), "9223372036854775807", "[7]")

    def value(self, sort, depth):
        if self.random.random() < 0.01:
            return self.odd_value()
        if depth <= 0 or not self.names["function"]:
            return self.name(sort) if self.names[sort] and self.random.random() < 0.8 else self.new(sort)
        if sort == "int":
            return self.number(lambda: self.value("int", depth - 1))
        choices = {
            "string": [
                lambda: f'{self.say("text", self.value("int", 1))} + "," + {self.name("array")}[{self.index()}]'
            ],
            "array": [
                lambda: f"{self.name('table')}[{self.index()}]",
                lambda: f"{self.name('map')}.list",
                lambda: self.say("append", self.name("array"), self.value("int", 1)),
                lambda: self.new("array") if self.in_function else self.say("map", *map(self.name, SORTS[2::3])),
            ],
        }
        return self.pick(lambda: self.value(sort, 0), *choices.get(sort, ()))

    def number(self, of):
        calls = [lambda: f"{self.name('function')}({of()})", lambda: f"{self.name('map')}.get({of()})"]
        return self.pick(
            of,
            lambda: f"({of()} {self.pick(*'+-*')} {of()})",
            lambda: f"({of()} {self.pick('/', '%', '>>')} 2)",
            lambda: f"{self.name('array')}[{self.index()}]",
            lambda: f"{self.name('table')}[{self.index()}][{self.index()}]",
            lambda: f"{self.name('map')}.k",
            lambda: self.say("len", self.name(self.pick("array", "string", "table"))),
            lambda: self.say("code", self.name("string"), self.index()),
            lambda: self.say("choose", self.test(of), of(), of()),
            *([] if self.in_function else calls),
        )

    def test(self, of):
        null = self.say("null")
        return self.pick(of, lambda: f"{of()} {self.pick('<', '>=', '==')} {of()}", lambda: f"{of()} != {null}")

    def stored(self):
        return self.odd_value() if self.random.random() < 0.08 else self.value("int", 2)

    def statement(self, depth):
        if not self.names["function"]:
            return self.say("print", self.value("int", 0))
        sort, array = self.pick(*SORTS[:5]), self.pick(self.name("array"), f"{self.name('map')}.list")
        simple = [
            lambda: f"{self.name(sort)} = {self.value(sort, 2)}",
            lambda: f"{array}[{self.pick(*'0011', self.index)}] = {self.stored()}",
            lambda: f"{self.name('table')}[{self.pick(*'01')}] = {self.value('array', 1)}",
            lambda: f"{self.name('map')}.k = {self.stored()}",
            lambda: f"{array} = {self.say('append', array, self.stored())}",
            lambda: f"{array} = {self.say('rest', self.say('append', array, '1'))}",
            lambda: self.say("print", self.value(self.pick("int", "int", "string"), 2)),
            lambda: self.pick(*self.words["others"]).format(any=self.stored(), **{s: self.name(s) for s in SORTS}),
        ]
        if not self.in_function:
            simple.append(lambda: f"{self.name('function')} = {self.function()}")
        if depth <= 0 or self.random.random() < 0.3:
            return self.pick(*simple)
        body = "; ".join(self.statement(depth - 1) for _ in range(self.random.randint(1, 3)))
        return self.pick(
            lambda: self.say("for", self.fresh(), self.pick("2", "3", self.say("len", self.name("table"))), body),
            lambda: self.say("for", self.fresh(), "2", self.say("if", self.test(lambda: self.value("int", 1)), body)),
        )
