def main():
    weights = [3 + (i * 37) % 29 for i in range(150)]
    values = [5 + (i * 91) % 83 for i in range(150)]
    total = 0
    for capacity in range(1000, 1013):
        table = [[0] * (capacity + 1) for _ in range(151)]
        for i in range(1, 151):
            for room in range(capacity + 1):
                best = table[i - 1][room]
                if weights[i - 1] <= room:
                    best = max(best, table[i - 1][room - weights[i - 1]] + values[i - 1])
                table[i][room] = best
        total += table[150][capacity]
    print(total)


main()
