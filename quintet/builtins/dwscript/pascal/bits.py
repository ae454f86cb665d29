"""`TBits` of the unit Classes."""

from quintet.builtins.dwscript import arrays
from quintet.builtins.dwscript.library_classes import Class
from quintet.builtins.dwscript.types import BOOLEAN, Typed, array_of
from quintet.builtins.dwscript.values import Instance, PascalError


class Bits(Instance):
    def __init__(self) -> None:
        self.bits: list[bool] = []

    def contents(self) -> Typed:
        return Typed(self.bits, array_of(BOOLEAN))

    def resize(self, size: int = 0) -> "Bits":
        arrays.set_length(BOOLEAN, self.bits, size)
        return self

    def checked(self, index: int) -> int:
        if not 0 <= index < len(self.bits):
            raise PascalError("EListError", f"Invalid bit index : {index}")
        return index

    def put(self, index: int, is_on: bool = True) -> None:
        if index >= len(self.bits):
            self.resize(index + 1)
        self.bits[self.checked(index)] = is_on


bits = Class("TBits", Bits, setup="var b := TBits.Create(4); b[0] := True;")
bits.default = "Bits"
TOPICS = (bits,)

bits("Create(size?: Integer)", "Makes one with every bit off.", "TBits.Create.Size", "0")(Bits.resize)
bits.property(
    ("Bits(index: Integer) -> Boolean", "A bit, also as `bits[index]`; setting one may add more.", "b[0]", "True"),
    lambda own, index: own.bits[own.checked(index)],
    Bits.put,
)
bits.property(("Size() -> LongInt", "The number of bits.", "b.Size", "4"), lambda own: len(own.bits), Bits.resize)
bits("SetOn(index: Integer)", "Sets a bit.", "b.SetOn(5); b.Size", "6")(Bits.put)
bits("Clear(index: Integer)", "Clears a bit.", "b.Clear(0); b[0]", "False")(lambda own, index: own.put(index, False))
bits("ClearAll()", "Clears every bit.", "b.ClearAll; b[0]", "False")(
    lambda own: setattr(own, "bits", [False] * len(own.bits))
)
bits("Get(index: Integer) -> Boolean", "A bit; off beyond the end.", "b.Get(9)", "False")(
    lambda own, index: 0 <= index < len(own.bits) and own.bits[index]
)
bits("OpenBit() -> LongInt", "The first bit that is off.", "b.OpenBit", "1")(
    lambda own: [*own.bits, False].index(False)
)
