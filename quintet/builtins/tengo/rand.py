"""The `rand` module. A seed repeats a sequence, but not the one that Go's generator gives for it."""

from collections.abc import Callable
from random import Random

from quintet.builtins.registry.declarations import Builtin, Topic
from quintet.builtins.registry.host import Host
from quintet.builtins.tengo.rules import make_object
from quintet.errors import RunError
from quintet.limits import MAX_ITEMS, check_size

module = Topic("rand", prefix="rand.", setup='rand := import("rand")')
generator = Topic("rand: Rand", prefix="Rand.", setup='dice := import("rand").rand(1)')


@generator(
    "seed(seed: int)",
    "Restarts the sequence from a seed.",
    "dice.seed(7); a := dice.int(); dice.seed(7); a == dice.int()",
    "true",
    contextual=True,
)
def seed(source: Random, value: int) -> None:
    source.seed(value % (1 << 64))


@generator("int() -> int", "Gives a random int that is not negative.", "dice.int() >= 0", "true", contextual=True)
def any_int(source: Random) -> int:
    return source.getrandbits(63)


@generator("intn(n: int) -> int", "Gives a random int from 0 to `n - 1`.", "dice.intn(6) < 6", "true", contextual=True)
def int_below(source: Random, limit: int) -> int:
    if limit <= 0:
        raise RunError(f"the argument to intn must be positive, not {limit}")
    return source.randrange(limit)


generator("float() -> float", "Gives a random float from 0 up to 1.", "dice.float() < 1", "true", contextual=True)(
    Random.random
)
generator(
    "exp_float() -> float",
    "Gives a float from the exponential distribution with mean 1.",
    "dice.exp_float() >= 0",
    "true",
    contextual=True,
)(lambda source: source.expovariate(1))
generator(
    "norm_float() -> float",
    "Gives a float from the standard normal distribution.",
    "is_float(dice.norm_float())",
    "true",
    contextual=True,
)(Random.normalvariate)


@generator(
    "perm(n: int) -> array",
    "Lists the ints from 0 to `n - 1` in random order.",
    "len(dice.perm(5))",
    "5",
    contextual=True,
)
def permutation(source: Random, size: int) -> list[int]:
    if size < 0:
        raise RunError(f"the argument to perm cannot be negative: {size}")
    check_size(size, "the array", MAX_ITEMS)
    return source.sample(range(size), size)


@generator(
    "read(buffer: bytes) -> int",
    "Fills a bytes value with random bytes, and gives their number.",
    "dice.read(bytes(4))",
    "4",
    contextual=True,
)
def read(source: Random, buffer: bytearray) -> int:
    for start in range(0, len(buffer), 1 << 20):
        part = slice(start, start + (1 << 20))
        buffer[part] = source.randbytes(len(buffer[part]))
    return len(buffer)


def _on_shared_generator(method: Builtin) -> Callable[..., object]:
    return lambda host, *arguments: method.function(host.state(Random), *arguments)


for _method in generator.builtins:
    module(
        _method.signature,
        _method.summary,
        _method.example.replace("dice.", "rand."),
        _method.result,
        concept="random" if _method.name == "intn" else None,
        contextual=True,
    )(_on_shared_generator(_method))


@module(
    "rand(seed: int) -> Rand",
    "Makes a generator with a sequence of its own.",
    "rand.rand(3).int() == rand.rand(3).int()",
    "true",
    contextual=True,
)
def new_generator(host: Host, value: int) -> object:
    return make_object(host, generator, Random(value % (1 << 64)))
