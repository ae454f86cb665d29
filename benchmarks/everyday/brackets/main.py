class Reader:
    def __init__(self, text):
        self.text = text
        self.position = 0

    def value(self):
        if self.text[self.position] != "[":
            number = 0
            while "0" <= self.text[self.position] <= "9":
                number = 10 * number + ord(self.text[self.position]) - 48
                self.position += 1
            return number
        total = 0
        while self.text[self.position] != "]":
            self.position += 1
            total += self.value()
        self.position += 1
        return 2 * total % 100003


def nested(depth, n):
    if depth == 0:
        return str(n * 37 % 1000)
    return "[" + nested(depth - 1, n + 1) + "," + str(n) + "," + nested(depth - 1, 2 * n) + "]"


print(sum(Reader(nested(8, n)).value() for n in range(900)))
