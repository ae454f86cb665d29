def shifted(text, by):
    out = ""
    for letter in text:
        code = ord(letter)
        out += chr(97 + (code - 97 + by) % 26) if 97 <= code <= 122 else letter
    return out


def packed(text):
    out, start = "", 0
    while start < len(text):
        stop = start
        while stop < len(text) and text[stop] == text[start]:
            stop += 1
        out += str(stop - start) + text[start]
        start = stop
    return out


def main():
    line, counts, size = "a bookkeeper sees all the little green apples fall off", {}, 0
    for turn in range(14000):
        code = packed(shifted(line, turn % 26))
        size += len(code)
        counts[code[:6]] = counts.get(code[:6], 0) + 1
    print(size + len(counts))


main()
