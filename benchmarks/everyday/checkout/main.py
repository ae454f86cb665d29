seed = 5


def rand(n):
    global seed
    seed = seed * 16807 % 2147483647
    return seed % n


class Till:
    def __init__(self):
        self.line, self.served, self.waited = [], 0, 0


def main():
    tills = [Till() for _ in range(6)]
    for now in range(250000):
        if rand(10) < 8:
            shortest = tills[0]
            for till in tills:
                if len(till.line) < len(shortest.line):
                    shortest = till
            shortest.line.append({"came": now, "items": 1 + rand(12)})
        for till in tills:
            if till.line:
                first = till.line[0]
                first["items"] -= 1
                if first["items"] == 0:
                    till.line.pop(0)
                    till.served += 1
                    till.waited += now - first["came"]
    print(sum(till.served + till.waited for till in tills))


main()
