def is_safe(columns, row, column):
    for earlier in range(row):
        if columns[earlier] == column or abs(columns[earlier] - column) == row - earlier:
            return False
    return True


def count(columns, row, size):
    if row == size:
        return 1
    found = 0
    for column in range(size):
        if is_safe(columns, row, column):
            columns[row] = column
            found += count(columns, row + 1, size)
    return found


print(sum(count([0] * size, 0, size) for size in (9, 9, 10)))
