"""MATLAB's .mat files of versions 5 to 7. SciPy's reader can crash the process on a damaged one."""

import math
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siree.core.errors import InputError
from siree.files.formats.arrays import choose_array, read_saved, sparse_matrix
from siree.files.limits import MAX_BYTES
from siree.files.listing import Listing
from siree.files.text.contents import Source

Element = tuple[int, memoryview]  # its type, and its bytes

_TYPES = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
}
_MATRIX, _COMPRESSED = 14, 15  # types of element
_STRUCT, _SPARSE, _NUMERIC = 2, 5, range(6, 16)  # classes of matrix
_COMPLEX, _LOGICAL = 0x800, 0x200  # flags
_HEADER, _VERSION = 128, 0x100  # version 7.3 is HDF5, and marked 0x200


@dataclass(frozen=True)
class _Variable:
    flags: int
    shape: tuple[int, ...]
    parts: list[Element]


def read_mat(source: Source) -> Listing:
    order = {b"IM": "<", b"MI": ">"}.get(source.data[_HEADER - 2 : _HEADER])
    if order is None or struct.unpack_from(f"{order}H", source.data, _HEADER - 4) != (_VERSION,):
        raise source.error("this is not a MATLAB file of version 5 to 7; save it with -v7")
    try:
        stored = _inflated(source, _elements(memoryview(source.data)[_HEADER:], order), order)
        variables = dict(pair for element in stored for pair in _variables(element, order))
        name = choose_array(source, {name: found.shape for name, found in variables.items()})
        matrix = _matrix(source, variables[name], order)
    except InputError:
        raise
    except (LookupError, OverflowError, ValueError, struct.error, zlib.error) as error:
        raise source.error("truncated or malformed MATLAB file") from error
    return read_saved(source, f"the MATLAB variable {name!r}", matrix, first=1)


def _elements(data: memoryview, order: str) -> Iterator[Element]:
    at = 0
    while at < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, at)
        if kind >> 16:  # up to four bytes share a word with their tag
            yield kind & 0xFFFF, data[at + 4 : at + 8][: kind >> 16]
            at += 8
            continue
        if not kind or at + 8 + size > len(data):
            raise ValueError("an element runs past the end")
        yield kind, data[at + 8 : at + 8 + size]
        at += 8 + size + (0 if kind == _COMPRESSED else -size % 8)


def _inflated(source: Source, stored: Iterator[Element], order: str) -> Iterator[Element]:
    total = 0
    for kind, data in stored:
        if kind == _COMPRESSED:
            stream = zlib.decompressobj()
            kind, size = struct.unpack(f"{order}II", stream.decompress(data, 8))
            if (total := total + size) > MAX_BYTES:
                raise source.error(f"unpacked, it is above the limit of {MAX_BYTES:,} bytes")
            data = memoryview(stream.decompress(stream.unconsumed_tail, size + 8))[:size]
            if not stream.eof:
                raise ValueError("the checksum was not reached")
        yield kind, data


def _numbers(element: Element, order: str) -> NDArray[Any]:
    kind = _TYPES[element[0]]
    return np.frombuffer(element[1], order + kind).astype(kind, copy=False)


def _variables(element: Element, order: str, field: str = "") -> Iterator[tuple[str, _Variable]]:
    """A matrix, or those in a structure's fields, as in SuiteSparse's Problem.A."""
    if element[0] != _MATRIX or not element[1]:
        return
    parts = _elements(element[1], order)
    flags, sizes, own_name = islice(parts, 3)
    bits = int(_numbers(flags, order)[0])
    if (kind := bits & 0xFF) not in (_STRUCT, _SPARSE, *_NUMERIC):
        return
    shape = tuple(int(size) for size in _numbers(sizes, order)[:32])
    name = field or bytes(own_name[1]).decode("latin-1")
    if kind != _STRUCT:
        yield name, _Variable(bits, shape, list(islice(parts, 4)))
    elif not field and math.prod(shape) == 1:
        width, names = islice(parts, 2)
        step = int(_numbers(width, order)[0])
        for at, part in zip(range(0, len(names[1]), step), parts, strict=False):
            inner = bytes(names[1][at : at + step]).partition(b"\0")[0].decode("latin-1")
            yield from _variables(part, order, f"{name}.{inner}")


def _matrix(source: Source, variable: _Variable, order: str) -> Any:
    is_sparse = variable.flags & 0xFF == _SPARSE
    first_cell = 2 if is_sparse else 0  # after the rows, and the start of each column
    index, cells = variable.parts[:first_cell], variable.parts[first_cell:]
    if is_sparse and variable.flags & _LOGICAL:  # all true, and often stored under a wrong type
        values = np.ones(len(_numbers(index[0], order)))
    else:
        values = _numbers(cells[0], order)
    if variable.flags & _COMPLEX:
        values = values + 1j * _numbers(cells[1], order)
    if not is_sparse:
        return values.reshape(variable.shape, order="F")
    rows, starts = (_numbers(part, order) for part in index)
    used = int(starts[-1])
    parts = {"data": values[:used], "indices": rows[:used], "indptr": starts}
    return sparse_matrix(source, "csc", parts | {"shape": np.array(variable.shape)})
