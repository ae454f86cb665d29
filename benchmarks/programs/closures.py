def adder(step):
    return lambda value: (value + step) % 1000003


def repeat(function, times, value):
    for _ in range(times):
        value = function(value)
    return value


def main():
    value = 0
    for step in range(3000):
        value = repeat(adder(step), 1500, value)
    print(value)


main()
