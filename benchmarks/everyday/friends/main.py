seed = 7


def rand(n):
    global seed
    seed = seed * 48271 % 2147483647
    return seed % n


def distances(graph, start):
    dist = {start: 0}
    queue = [start]
    for node in queue:
        for other in graph[node]:
            if other not in dist:
                dist[other] = dist[node] + 1
                queue.append(other)
    return dist


def main():
    graph = {f"n{i}": [f"n{rand(3000)}" for _ in range(4)] for i in range(3000)}
    total = 0
    for s in range(300):
        total += sum(distances(graph, f"n{s}").values())
    print(total)


main()
