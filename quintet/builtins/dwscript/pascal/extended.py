"""The ten bytes of an x87 Extended: a 64-bit mantissa, then a biased exponent and the sign."""

import math
import struct

_BIAS = 16382
_SPECIAL = 0x7FFF


def extended_bytes(value: float) -> bytes:
    sign = 0x8000 if math.copysign(1, value) < 0 else 0
    if not math.isfinite(value):
        return struct.pack("<QH", (3 if value != value else 2) << 62, sign | _SPECIAL)
    fraction, exponent = math.frexp(abs(value))
    return struct.pack("<QH", int(math.ldexp(fraction, 64)), sign | (exponent + _BIAS if value else 0))


def from_extended_bytes(data: bytes) -> float:
    mantissa, top = struct.unpack("<QH", data)
    if top & _SPECIAL == _SPECIAL and mantissa << 1 & (1 << 64) - 1:
        return math.nan
    try:
        magnitude = math.ldexp(mantissa, (top & _SPECIAL) - _BIAS - 64)
    except OverflowError:
        magnitude = math.inf
    return -magnitude if top & 0x8000 else magnitude
