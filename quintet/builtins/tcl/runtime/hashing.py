"""The order in which tclsh lists an array's keys. No manual promises it, but libraries' results show it."""

from collections.abc import Iterable
from functools import lru_cache

_FIRST_SIZE, _LOAD, _GROWTH = 4, 3, 4  # buckets at first, keys to a bucket at which they multiply, and by how much


@lru_cache(maxsize=4096)
def _hash(key: str) -> int:
    value = 0
    for byte in key.encode("utf-8", "surrogatepass"):
        value = (value * 9 + byte) & 0xFFFFFFFF
    return value


def in_tclsh_order(keys: Iterable[str]) -> list[str]:
    """`keys` are in the order they were made."""
    return list(_ordered(tuple(keys)))


@lru_cache(maxsize=16)
def _ordered(keys: tuple[str, ...]) -> list[str]:
    """Each bucket is kept here with its newest key last."""
    buckets: list[list[tuple[int, str]]] = [[] for _ in range(_FIRST_SIZE)]
    for count, key in enumerate(keys, 1):
        number = _hash(key)
        buckets[number % len(buckets)].append((number, key))
        if count >= _LOAD * len(buckets):
            entries = [entry for bucket in buckets for entry in reversed(bucket)]
            buckets = [[] for _ in range(_GROWTH * len(buckets))]
            for entry in entries:
                buckets[entry[0] % len(buckets)].append(entry)
    return [key for bucket in buckets for _, key in reversed(bucket)]
