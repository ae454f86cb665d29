"""Loads an x86-64 ELF object file into executable memory.

LLVM could do this itself, but it stays in the worker process.
"""

import mmap
from _struct import iter_unpack, pack_into, unpack_from
from collections.abc import Callable
from typing import NamedTuple

from quintet.interpreter.native.foreign import Word, address_of, process

_SYMBOL_TABLE, _RELOCATIONS = 2, 4  # types of section
_IS_WRITABLE, _IS_LOADED = 1, 2  # their flags
_ABSOLUTE, _RELATIVE, _CALL = 1, 2, 4  # types of relocation
_THROUGH_TABLE = (9, 41, 42)
_FAR_JUMP = b"\xff\x25\x02\x00\x00\x00\xcc\xcc"  # to the address in the next eight bytes


class _Section(NamedTuple):
    name: int
    type: int
    flags: int
    address: int
    offset: int
    size: int
    link: int
    info: int
    alignment: int
    entry_size: int


class MachineCode:
    """`addresses` has the symbols that the file defines. The memory lasts for as long as this object."""

    def __init__(self, file: bytes, find: Callable[[str], int]) -> None:
        (table,), (count,) = unpack_from("<Q", file, 40), unpack_from("<H", file, 60)
        self._file = file
        self._sections = [_Section(*unpack_from("<IIQQQQIIQQ", file, table + 64 * n)) for n in range(count)]
        self._image = bytearray()
        self._starts = {n: self._add(section) for n, section in enumerate(self._sections) if section.flags & _IS_LOADED}
        self._symbols: list[int] = []  # the offset of each in the image; for an outside one, that of its far jump
        own = self._read_symbols(find)
        self._memory = mmap.mmap(-1, len(self._image), flags=mmap.MAP_PRIVATE)
        self._base = address_of(Word.from_buffer(self._memory))
        for section in self._sections:
            if section.type == _RELOCATIONS and section.info in self._starts:
                self._relocate(section)
        self._memory[:] = self._image
        executable = mmap.PROT_READ | mmap.PROT_EXEC
        if process.call("mprotect", self._base, len(self._image), executable):
            raise OSError("the system allows no machine code to be made")
        self.addresses = {name: self._base + offset for name, offset in own.items()}

    def _contents(self, section: _Section) -> bytes:
        return self._file[section.offset : section.offset + section.size]

    def _add(self, section: _Section) -> int:
        if section.flags & _IS_WRITABLE and section.size:
            raise ValueError("machine code may have no variables of its own")
        return self._append(self._contents(section), max(section.alignment, 1))

    def _append(self, data: bytes, alignment: int = 8) -> int:
        self._image += bytes(-len(self._image) % alignment) + data
        return len(self._image) - len(data)

    def _read_symbols(self, find: Callable[[str], int]) -> dict[str, int]:
        """Each symbol also gets its address in a table, which the jump to an outside one goes through."""
        table = next(section for section in self._sections if section.type == _SYMBOL_TABLE)
        names, own = self._contents(self._sections[table.link]), {}
        self._outside: dict[int, int] = {}
        self._table_entries: list[int] = []
        for name_at, _, _, section, value, _ in iter_unpack("<IBBHQQ", self._contents(table)):
            name = names[name_at : names.index(0, name_at)].decode()
            jump = self._append(_FAR_JUMP + bytes(8))
            self._table_entries.append(jump + len(_FAR_JUMP))
            if name and not section:
                self._outside[len(self._symbols)] = find(name)
                self._symbols.append(jump)
            else:
                own[name] = self._starts.get(section, 0) + value
                self._symbols.append(own[name])
        return own

    def _relocate(self, section: _Section) -> None:
        for offset, kind, symbol, addend in iter_unpack("<QIIq", self._contents(section)):
            place, entry = self._starts[section.info] + offset, self._table_entries[symbol]
            address = self._outside.get(symbol, self._base + self._symbols[symbol])
            pack_into("<Q", self._image, entry, address)
            if kind == _ABSOLUTE:
                pack_into("<q", self._image, place, address + addend)
            elif kind in _THROUGH_TABLE:
                pack_into("<i", self._image, place, entry + addend - place)
            elif kind == _CALL or (kind == _RELATIVE and symbol not in self._outside):
                pack_into("<i", self._image, place, self._symbols[symbol] + addend - place)
            else:
                raise ValueError(f"machine code has a relocation of the unknown type {kind}")
