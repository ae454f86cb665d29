PUSH, LOAD, STORE, ADD, MUL, MOD, LESS, JUMP_IF, HALT = range(9)
PROGRAM = [
    *(LOAD, 1, PUSH, 31, MUL, LOAD, 0, ADD, PUSH, 1000003, MOD, STORE, 1),
    *(LOAD, 0, PUSH, 1, ADD, STORE, 0, LOAD, 0, PUSH, 220000, LESS, JUMP_IF, 0, HALT),
]


def run(code):
    stack, cells, counter = [], [0, 7], 0
    while True:
        op = code[counter]
        counter += 1
        if op == PUSH:
            stack.append(code[counter])
            counter += 1
        elif op == LOAD:
            stack.append(cells[code[counter]])
            counter += 1
        elif op == STORE:
            cells[code[counter]] = stack.pop()
            counter += 1
        elif op == JUMP_IF:
            counter = code[counter] if stack.pop() else counter + 1
        elif op == HALT:
            return cells[1]
        else:
            b, a = stack.pop(), stack.pop()
            if op == ADD:
                stack.append(a + b)
            elif op == MUL:
                stack.append(a * b)
            elif op == MOD:
                stack.append(a % b)
            else:
                stack.append(1 if a < b else 0)


print(run(PROGRAM))
