PUZZLE = "530070000600195000098000060800060003400803001700020006060000280000419005000080079"


def fits(grid, row, column, digit):
    for i in range(9):
        if grid[row][i] == digit or grid[i][column] == digit:
            return False
        if grid[row // 3 * 3 + i // 3][column // 3 * 3 + i % 3] == digit:
            return False
    return True


def solve(grid, cell):
    if cell == 81:
        return True
    row, column = cell // 9, cell % 9
    if grid[row][column]:
        return solve(grid, cell + 1)
    for digit in range(1, 10):
        if fits(grid, row, column, digit):
            grid[row][column] = digit
            if solve(grid, cell + 1):
                return True
    grid[row][column] = 0
    return False


total = 0
for turn in range(12):
    grid = [[int(PUZZLE[row * 9 + column]) for column in range(9)] for row in range(9)]
    solve(grid, 0)
    total += grid[turn % 9][2]
print(total)
