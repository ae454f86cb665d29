import operator
import re
import sys

sys.setrecursionlimit(20000)

GLOBALS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "<": operator.lt,
    "%": operator.mod,
    "=": operator.eq,
}


def read(tokens):
    token = tokens.pop(0)
    if token == "(":
        items = []
        while tokens[0] != ")":
            items.append(read(tokens))
        tokens.pop(0)
        return ("form", items)
    if token.isdigit():
        return ("number", int(token))
    return ("symbol", token)


def evaluate(node, env):
    kind, value = node
    return EVALUATORS[kind](value, env)


def eval_number(value, env):
    return value


def eval_symbol(name, env):
    if name in env:
        return env[name]
    return GLOBALS[name]


def eval_form(items, env):
    head = items[0][1]
    if head == "if":
        if evaluate(items[1], env):
            return evaluate(items[2], env)
        return evaluate(items[3], env)
    if head == "define":
        GLOBALS[items[1][1]] = evaluate(items[2], env)
        return 0
    if head == "lambda":
        names = [p[1] for p in items[1][1]]
        return lambda *args: call(names, items[2], env, args)
    f = evaluate(items[0], env)
    values = [evaluate(item, env) for item in items[1:]]
    return f(*values)


def call(names, body, env, args):
    env = dict(env)
    for name, value in zip(names, args, strict=True):
        env[name] = value
    return evaluate(body, env)


EVALUATORS = {"number": eval_number, "symbol": eval_symbol, "form": eval_form}


def run(text):
    tokens = re.findall(r"[()]|[^\s()]+", text)
    while tokens:
        result = evaluate(read(tokens), {})
    return result


print(
    run("""
    (define fib (lambda (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))))
    (fib 22)
""")
)
print(
    run("""
    (define gcd (lambda (a b) (if (= b 0) a (gcd b (% a b)))))
    (define sum (lambda (lo hi) (if (= lo hi) (gcd lo 360) (+ (gcd lo 360) (sum (+ lo 1) hi)))))
    (define again (lambda (n) (if (= n 0) 0 (+ (sum 1 60) (again (- n 1))))))
    (again 50)
""")
)
