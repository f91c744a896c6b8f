"""A non-negative sparse matrix in coordinate (COO) form, to which entries are cheap to append."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from siree.core.pairs import Floats
from siree.kernels.indices import Flags, Index, Slots
from siree.kernels.jit import helper

TOLERANCE = 1e-13  # of an eigenvector's residual, relative to its eigenvalue


class CooMatrix(NamedTuple):
    row: Slots
    column: Slots
    entry: Floats

    def transposed(self) -> "CooMatrix":
        return CooMatrix(self.column, self.row, self.entry)

    def submatrix(self, members: Flags) -> "CooMatrix":
        """The rows and columns of the `members`, numbered from 0."""
        inside = np.flatnonzero(members[self.row] & members[self.column])
        place = members.cumsum(dtype=Index) - Index(1)
        return CooMatrix(place[self.row[inside]], place[self.column[inside]], self.entry[inside])

    def to_csr(self, size: int) -> sparse.csr_array:
        places = (self.row.astype(np.int32), self.column.astype(np.int32))
        return sparse.csr_array((self.entry, places), shape=(size, size))

    def work(self, size: int) -> int:
        """What one product with a vector costs, in messages."""
        return len(self.entry) // 6 + size // 2 + 1_000


@helper
def add_product(row: Slots, column: Slots, entry: Floats, vector: Floats, image: Floats) -> None:
    for k in range(len(entry)):
        image[row[k]] += entry[k] * vector[column[k]]
