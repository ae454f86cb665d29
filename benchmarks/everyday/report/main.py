REGIONS = ["north", "south", "east", "west"]
GOODS = ["tea", "rice", "salt", "jute", "silk", "fish"]
seed = 3


def rand(n):
    global seed
    seed = seed * 16807 % 2147483647
    return seed % n


def main():
    lines = [f"{REGIONS[rand(4)]}, {GOODS[rand(6)]} ,{rand(40)},{rand(900)}" for _ in range(40000)]
    width = 0
    for _ in range(5):
        totals = {}
        for line in lines:
            fields = line.split(",")
            key = fields[0].upper() + "/" + fields[1].strip()
            if key not in totals:
                totals[key] = {"orders": 0, "sum": 0}
            totals[key]["orders"] += 1
            totals[key]["sum"] += int(fields[2]) * int(fields[3])
            width += len(f"{key}: {totals[key]['sum']}")
    print(width, totals["EAST/tea"]["orders"])


main()
