from math import log


def matrix(n, seed):
    return [[(i * seed + j * 7) % 19 / 4.0 + (n if i == j else 0) for j in range(n)] for i in range(n)]


def multiply(a, b):
    product = []
    for row in a:
        out = []
        for j in range(len(a)):
            total = 0.0
            for x, other in zip(row, b, strict=True):
                total += x * other[j]
            out.append(total)
        product.append(out)
    return product


def eliminate(m):
    n, logarithm = len(m), 0.0
    for k in range(n):
        pivot = m[k][k]
        logarithm += log(abs(pivot))
        for i in range(k + 1, n):
            factor = m[i][k] / pivot
            for j in range(k, n):
                m[i][j] -= factor * m[k][j]
    return logarithm


print(f"{eliminate(multiply(matrix(150, 3), matrix(150, 5))):.4f}")
