"""Types for the numpy arrays that pass between modules, and two ways to shape them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def padded(rows: Sequence[Floats]) -> Floats:
    """Rows of different lengths as one table, with zeros after the shorter ones."""
    table = np.zeros((len(rows), max(map(len, rows), default=1)))
    for place, row in enumerate(rows):
        table[place, : len(row)] = row
    return table


def stretches_of(rows: Floats, length: int) -> Floats:
    """A read-only view in which `[row, d]` is `length` entries of that row, from d on.

    It is numpy's `sliding_window_view`, whose checks take longer than the solver's small sums.
    """
    rows = np.ascontiguousarray(rows)
    shape = len(rows), rows.shape[1] - length + 1, length
    strides = rows.shape[1] * rows.itemsize, rows.itemsize, rows.itemsize
    view: Floats = np.ndarray(shape, rows.dtype, rows, strides=strides)
    view.flags.writeable = False
    return view
