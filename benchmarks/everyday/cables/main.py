TOWNS = 20000
seed = 19


def rand(n):
    global seed
    seed = seed * 16807 % 2147483647
    return seed % n


def root(parent, town):
    while parent[town] != town:
        parent[town] = parent[parent[town]]
        town = parent[town]
    return town


def main():
    total = 0
    for _ in range(5):
        by_cost = [[] for _ in range(100)]
        for _ in range(5 * TOWNS):
            by_cost[rand(100)].append((rand(TOWNS), rand(TOWNS)))
        parent = list(range(TOWNS))
        for cost, cables in enumerate(by_cost):
            for start, end in cables:
                a, b = root(parent, start), root(parent, end)
                if a != b:
                    parent[a] = b
                    total += cost
    print(total)


main()
