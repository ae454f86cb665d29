NUMBER, PLUS, MINUS, TIMES, OPEN, CLOSE, END = range(7)
seed = 9


def rand(n):
    global seed
    seed = seed * 48271 % 2147483647
    return seed % n


class Parser:
    def __init__(self, text):
        self.text = text
        self.pos = 0
        self.value = 0
        self.next()

    def next(self):
        while self.pos < len(self.text) and self.text[self.pos] == " ":
            self.pos += 1
        if self.pos >= len(self.text):
            self.kind = END
            return
        c = self.text[self.pos]
        if c.isdigit():
            self.kind = NUMBER
            self.value = 0
            while self.pos < len(self.text) and self.text[self.pos].isdigit():
                self.value = self.value * 10 + ord(self.text[self.pos]) - 48
                self.pos += 1
            return
        if c == "+":
            self.kind = PLUS
        elif c == "-":
            self.kind = MINUS
        elif c == "*":
            self.kind = TIMES
        elif c == "(":
            self.kind = OPEN
        elif c == ")":
            self.kind = CLOSE
        else:
            raise ValueError(f"bad character at {self.pos}")
        self.pos += 1

    def factor(self):
        if self.kind == OPEN:
            self.next()
            result = self.expression()
        else:
            result = self.value
        self.next()
        return result

    def term(self):
        result = self.factor()
        while self.kind == TIMES:
            self.next()
            result = result * self.factor() % 10007
        return result

    def expression(self):
        result = self.term()
        while self.kind in (PLUS, MINUS):
            op = self.kind
            self.next()
            term = self.term()
            result = (result + (term if op == PLUS else 10007 - term)) % 10007
        return result


def make(depth):
    if depth == 0:
        return str(rand(1000))
    left = make(depth - 1)
    op = "+-*"[rand(3)]
    return f"({left} {op} {make(depth - 1)})"


print(sum(Parser(make(6)).expression() for _ in range(2500)))
