NAMES = ["Asha", "Bilal", "Chen", "Dora", "Emeka"]


def letter(mean):
    for least, name in ((70, "A"), (55, "B"), (40, "C")):
        if mean >= least:
            return name
    return "F"


def main():
    seed, width, counts = 23, 0, {}
    for number in range(150000):
        marks = []
        for _ in range(6):
            seed = seed * 16807 % 2147483647
            marks.append(seed % 101)
        total = best = 0
        for mark in marks:
            total += mark
            best = max(best, mark)
        grade = letter(total / 6)
        counts[grade] = counts.get(grade, 0) + 1
        line = (NAMES[number % 5] + " " + str(number)).upper().ljust(14) + "|" + "#" * (total // 60)
        width += len(line + "| " + grade + ", best " + str(best))
    print(width, counts["A"], counts["F"])


main()
