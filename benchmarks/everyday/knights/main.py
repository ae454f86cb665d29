N = 12
MOVES = [(1, 2), (2, 1), (2, -1), (1, -2), (-1, -2), (-2, -1), (-2, 1), (-1, 2)]


def onward(board, r, c):
    result = []
    for dr, dc in MOVES:
        rr, cc = r + dr, c + dc
        if 0 <= rr < N and 0 <= cc < N and (rr, cc) not in board:
            result.append((rr, cc))
    return result


def tour(r, c):
    board = {(r, c): 1}
    step = 2
    while True:
        ranked = [(len(onward(board, *square)), square) for square in onward(board, r, c)]
        if not ranked:
            return len(board)
        r, c = sorted(ranked, key=lambda pair: pair[0])[0][1]
        board[r, c] = step
        step += 1


full = visited = 0
for _ in range(3):
    for r in range(N):
        for c in range(N):
            n = tour(r, c)
            visited += n
            full += n == N * N
print(f"{full} full tours, {visited} squares")
