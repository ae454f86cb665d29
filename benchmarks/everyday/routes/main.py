TOWNS = 2000
seed = 17


def rand(n):
    global seed
    seed = seed * 16807 % 2147483647
    return seed % n


def push(heap, entry):
    heap.append(entry)
    i = len(heap) - 1
    while i > 0 and heap[(i - 1) // 2][0] > heap[i][0]:
        parent = (i - 1) // 2
        heap[parent], heap[i] = heap[i], heap[parent]
        i = parent


def pop(heap):
    top, last = heap[0], heap.pop()
    if heap:
        heap[0] = last
    i = 0
    while 2 * i + 1 < len(heap):
        child = 2 * i + 1
        if child + 1 < len(heap) and heap[child + 1][0] < heap[child][0]:
            child += 1
        if heap[i][0] <= heap[child][0]:
            break
        heap[i], heap[child] = heap[child], heap[i]
        i = child
    return top


def total_distance(roads, start):
    best, heap = {}, []
    push(heap, (0, start))
    while heap:
        cost, town = pop(heap)
        if town not in best:
            best[town] = cost
            for to, length in roads[town]:
                if to not in best:
                    push(heap, (cost + length, to))
    return sum(best.values())


roads = [[(rand(TOWNS), 1 + rand(50)) for _ in range(5)] for _ in range(TOWNS)]
print(sum(total_distance(roads, start) for start in range(24)))
