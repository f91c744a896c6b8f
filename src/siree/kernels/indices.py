"""The types in which kernels hold positions and marks."""

import numpy as np
from numpy.typing import NDArray

# Unsigned, so that compiled indexing needs no check for negative values.
Index = np.uint32
Slots = NDArray[np.uint32]
Flags = NDArray[np.bool_]
