"""NumPy's .npy and .npz, which also holds SciPy's sparse matrices. Nothing is ever unpickled."""

import io
import math
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siree.files.formats.arrays import choose_array, read_saved, sparse_matrix
from siree.files.listing import Listing
from siree.files.text.contents import Source
from siree.files.text.unpack import zip_names

MAGIC = b"\x93NUMPY"


def read_npy(source: Source) -> Listing:
    return read_saved(source, "a NumPy array", _load(source), first=0)


def read_npz(source: Source) -> Listing:
    names = [name.removesuffix(".npy") for name in zip_names(source.name, source.data)]
    # A sparse matrix is several arrays with one prefix, as in adj_data and adj_shape.
    prefixes = [
        name.removesuffix("shape")
        for name in names
        if name.endswith("shape") and f"{name.removesuffix('shape')}data" in names
    ]
    sparse = {prefix.rstrip("._") or "matrix": prefix for prefix in prefixes}

    def member(name: str) -> NDArray[Any]:
        return _load(source.member(f"{name}.npy"))

    shapes = {name: tuple(np.ravel(member(f"{at}shape"))[:3]) for name, at in sparse.items()}
    for name in names:
        if not name.startswith(tuple(prefixes)):
            shapes[name] = _header(source.member(f"{name}.npy"))[0]
    if (chosen := choose_array(source, shapes)) not in sparse:
        return read_saved(source, f"the NumPy array {chosen!r}", member(chosen), first=0)
    prefix = sparse[chosen]
    known = ("format", "shape", "data", "indices", "indptr", "row", "col", "coords", "offsets")
    parts = {part: member(prefix + part) for part in known if prefix + part in names}
    stated = parts.pop("format", np.array("csr" if "indptr" in parts else "coo"))
    layout = stated.tobytes().replace(b"\0", b"").decode("latin-1")  # saved as bytes or as text
    return read_saved(
        source, "a SciPy sparse matrix", sparse_matrix(source, layout, parts), first=0
    )


def _header(source: Source) -> tuple[tuple[int, ...], bool, np.dtype[Any], int]:
    """The shape, whether it is stored by columns, the type, and where the cells start."""
    file, formats = io.BytesIO(source.data), np.lib.format
    try:
        with warnings.catch_warnings(action="ignore"):
            old = formats.read_magic(file) == (1, 0)
            read = formats.read_array_header_1_0 if old else formats.read_array_header_2_0
            return *read(file), file.tell()
    except Exception as error:  # it is parsed as Python, which fails in many ways
        raise source.error("truncated or malformed NumPy header") from error


def _load(source: Source) -> NDArray[Any]:
    shape, by_columns, dtype, start = _header(source)
    if dtype.hasobject:
        raise source.error(
            "this array holds pickled objects, which could run code; save numbers with numpy.save, "
            "or a sparse matrix with scipy.sparse.save_npz"
        )
    if dtype.kind not in "biufcSU" or not dtype.itemsize:
        raise source.error(f"expected an array of numbers or labels, not of {dtype}")
    size = math.prod(shape)
    if min(shape, default=0) < 0 or size * dtype.itemsize > len(source.data) - start:
        raise source.error(f"truncated: it declares an array of shape {shape} but holds less")
    try:
        cells = np.frombuffer(source.data, dtype, size, start).astype(
            dtype.newbyteorder("="), copy=False
        )
        if dtype.kind == "U":
            cells.tobytes().decode("utf-32-le" if np.little_endian else "utf-32-be")
        return cells.reshape(shape, order="F" if by_columns else "C")
    except ValueError as error:
        raise source.error("malformed NumPy array") from error
