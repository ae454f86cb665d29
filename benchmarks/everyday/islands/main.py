def root(parent, cell):
    while parent[cell] != cell:
        parent[cell] = parent[parent[cell]]
        cell = parent[cell]
    return cell


def main():
    side, seed, total = 200, 9, 0
    for _ in range(16):
        land, parent = [], list(range(side * side))
        for _ in range(side * side):
            seed = seed * 16807 % 2147483647
            land.append(seed % 100 < 55)
        for y in range(side):
            for x in range(side):
                cell = y * side + x
                if land[cell] and x > 0 and land[cell - 1]:
                    parent[root(parent, cell)] = root(parent, cell - 1)
                if land[cell] and y > 0 and land[cell - side]:
                    parent[root(parent, cell)] = root(parent, cell - side)
        for cell in range(side * side):
            if land[cell] and parent[cell] == cell:
                total += 1
    print(total)


main()
