def sort(items, low, high):
    if low >= high:
        return
    pivot = items[(low + high) // 2]
    i, j = low, high
    while i <= j:
        while items[i] < pivot:
            i += 1
        while items[j] > pivot:
            j -= 1
        if i <= j:
            items[i], items[j] = items[j], items[i]
            i += 1
            j -= 1
    sort(items, low, j)
    sort(items, i, high)


def main():
    items, seed = [], 1
    for _ in range(200000):
        seed = seed * 16807 % 2147483647
        items.append(seed % 1000000)
    sort(items, 0, len(items) - 1)
    print(items[100000])


main()
