"""Free Pascal's random numbers, which come in the same order on every run unless `Randomize` is called."""

import os

from quintet.builtins.common.numbers import INT_MAX
from quintet.builtins.dwscript import maths
from quintet.builtins.dwscript.library_classes import Members
from quintet.builtins.dwscript.pascal import classic
from quintet.builtins.registry.host import Host

chance = Members("Random numbers in classic Pascal")
TOPICS = (chance,)
_WORDS, _MASK = 624, (1 << 32) - 1


class Twister:
    """Python's generator is the same Mersenne Twister, but spreads a seed over its state in another way."""

    def __init__(self) -> None:
        from random import Random

        self._generator = Random()
        self.bits = self._generator.getrandbits
        self.start(0)

    def start(self, seed: int) -> None:
        self.seed, words = seed, [seed]
        for number in range(1, _WORDS):
            words.append(1812433253 * (words[-1] ^ words[-1] >> 30) + number & _MASK)
        self._generator.setstate((3, (*words, _WORDS), None))


@chance("Random() -> Extended", "A random number from 0 up to 1.", classic("Random:0:4"), "0.5488", contextual=True)
def fraction(host: Host) -> float:
    return host.state(Twister).bits(32) / (1 << 32)


@chance(
    "Random(limit: LongInt) -> LongInt",
    "A random integer from 0 up to a limit.",
    classic("Random(100)"),
    "54",
    contextual=True,
)
def below(host: Host, limit: int) -> int:
    return host.state(Twister).bits(32) * (limit + (limit < 0)) >> 32


@chance("Random(limit: Int64) -> Int64", "The same for 64 bits.", "Random(1)", "0", contextual=True)
def below_wide(host: Host, limit: int) -> int:
    return (host.state(Twister).bits(64) & INT_MAX) % abs(limit) if limit else 0


@chance(
    "Randomize()", "Starts an unpredictable sequence.", "begin Randomize; WriteLn(Random(1)) end.", "0", contextual=True
)
def randomize(host: Host) -> None:
    host.state(Twister).start(int.from_bytes(os.urandom(4)))
    maths.set_seed(host, maths.Generator().state)


chance.property(
    (
        "RandSeed() -> Cardinal",
        "Assigning to it starts a repeatable sequence.",
        "begin RandSeed := 42; WriteLn(Random(1000)) end.",
        "374",
    ),
    lambda host: host.state(Twister).seed,
    lambda host, seed: host.state(Twister).start(seed),
)
