seed = 3


class Item:
    def __init__(self, name, count, price):
        self.name = name
        self.count = count
        self.price = price


def rand(n):
    global seed
    seed = seed * 48271 % 2147483647
    return seed % n


def sort_items(items):
    for i in range(1, len(items)):
        t = items[i]
        j = i - 1
        while j >= 0 and items[j].count * items[j].price < t.count * t.price:
            items[j + 1] = items[j]
            j -= 1
        items[j + 1] = t


def main():
    width, total = 0, 0.0
    for _ in range(60):
        items = [Item(f"item{i}", rand(100), rand(4000) / 8) for i in range(1, 401)]
        sort_items(items)
        for i, item in enumerate(items, 1):
            line = f"{item.name:<12};{item.count:5d};{item.price:9.3f}"
            width += len(line)
            line = line[line.find(";") + 1 :]
            total += int(line[: line.find(";")].strip()) * i
    print(width, f"{total:.1f}")


main()
