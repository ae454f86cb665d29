def tokenize(source):
    tokens, i = [], 0
    while i < len(source):
        c = source[i]
        if "0" <= c <= "9":
            start = i
            while i < len(source) and "0" <= source[i] <= "9":
                i += 1
            tokens.append({"kind": "number", "value": int(source[start:i])})
        else:
            if c != " ":
                tokens.append({"kind": c, "value": 0})
            i += 1
    return [*tokens, {"kind": "end", "value": 0}]


def evaluate(tokens):
    position = 0

    def take():
        nonlocal position
        position += 1
        return tokens[position - 1]

    def factor():
        token = take()
        if token["kind"] == "number":
            return token["value"]
        value = expression()
        take()
        return value

    def term():
        value = factor()
        while tokens[position]["kind"] == "*":
            take()
            value = value * factor() % 10007
        return value

    def expression():
        value = term()
        while tokens[position]["kind"] == "+":
            take()
            value += term()
        return value

    return expression()


print(sum(evaluate(tokenize(f"({n} + 17) * (3 + {n % 97} * (12 + 250)) + 1000 * {n} * 7")) for n in range(24000)))
