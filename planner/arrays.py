"""The kinds of array that pass between modules."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def padded(rows: Sequence[Floats]) -> Floats:
    """As one table, with zeros after the shorter rows."""
    table = np.zeros((len(rows), max(map(len, rows), default=1)))
    for place, row in enumerate(rows):
        table[place, : len(row)] = row
    return table
