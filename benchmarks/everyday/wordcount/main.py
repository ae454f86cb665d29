seed = 7


def rand(n):
    global seed
    seed = seed * 48271 % 2147483647
    return seed % n


def main():
    syllables = ["ka", "Lo", "mi", "ne", "Su", "ta"]
    counts = {}
    width = 0
    for _ in range(22000):
        line = ""
        for _ in range(8):
            line += syllables[rand(6)] + syllables[rand(6)] + " "
        word = ""
        for ch in line.lower():
            if "a" <= ch <= "z":
                word += ch
            elif word:
                counts[word] = counts.get(word, 0) + 1
                width += len(f"{word}: {counts[word]}".ljust(9, "."))
                word = ""
    print(len(counts))
    print(counts["kalo"])
    print(width)


main()
