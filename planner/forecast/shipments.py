"""Which order lines travelled together, and so are one piece of evidence."""

import numpy as np
import pandas as pd

from planner.arrays import Bools, Floats, Ints
from planner.history import group_codes


def batch_codes(orders: pd.DataFrame, supplier: Ints) -> Ints:
    """A code for each line, equal for lines of one order and supplier that were due together.

    Lines of a batch are one shipment if they also arrived on one day, or are all still open.

    Without order numbers, equal dates can be coincidence. Merging those would thin out the
    commonest outcome, on time, so they are merged only for a supplier whose lines of one day do
    tend to arrive together. Equal day counts without dates show nothing, and are never merged.
    """
    quote = orders["quoted_days"].fillna(0).to_numpy(float)
    is_open = orders["is_open"].to_numpy(bool)
    batch = group_codes(
        supplier, orders["ordered"].to_numpy("datetime64[D]").astype(np.int64), quote
    )
    traceable = (orders["order_number"] != "").to_numpy()
    doubtful = ~traceable & orders["ordered"].notna().to_numpy()
    if doubtful.any():
        outcome = group_codes(2 * (orders["days"].to_numpy() - quote) + is_open)
        together = _arrive_together(supplier, batch, outcome, doubtful & ~is_open)
        traceable = traceable | (doubtful & together[supplier])
    order = np.where(traceable, orders["order_number"].factorize()[0], -1 - np.arange(len(orders)))
    return group_codes(batch, order)


def folded(shares: Floats, batch: Ints, *columns: Ints) -> tuple[Bools, Floats]:
    """Fold the lines of a batch that agree in these columns into the first of them.

    Gives whether each line is such a first, and the sum of their shares.
    """
    shared = np.bincount(batch)[batch] > 1  # Most lines are alone in their batch.
    first, sums = ~shared, shares.copy()
    codes = group_codes(*(column[shared] for column in (batch, *columns)))
    first[shared] = ~pd.Series(codes).duplicated().to_numpy()
    sums[shared] = np.bincount(codes, shares[shared])[codes]
    return first, sums


def _arrive_together(supplier: Ints, batch: Ints, outcome: Ints, judged: Bools) -> Bools:
    """For each supplier, whether the lines of one batch tend to arrive on one day.

    They do if two such lines agree nearer to always than to mere chance.
    """
    suppliers = supplier.max() + 1
    supplier, batch, outcome = supplier[judged], batch[judged], outcome[judged]

    def pairs(codes: Ints) -> Floats:
        return np.bincount(supplier, np.bincount(codes)[codes] - 1, suppliers).astype(float)

    within, within_alike = pairs(batch), pairs(group_codes(batch, outcome))
    across = pairs(supplier) - within
    across_alike = pairs(group_codes(supplier, outcome)) - within_alike
    chance = (across_alike + 1) / (across + 2)  # Laplace's rule, for a supplier with one batch.
    return within_alike >= within * (1 + chance) / 2
