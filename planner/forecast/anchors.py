"""The day from which slip is measured: the quoted one, unless the history shows that it misleads.

In some ERPs the "promise" is only the day on which the buyer needed the part. The supplier then
takes its usual time whatever the order says, so a short quote is missed and a long one is beaten.
Pulling each quote towards the supplier's usual one takes that out of the slip.
"""

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.forecast.deliveries import Deliveries
from planner.forecast.slip import HANDLING_DAYS


class Anchors:
    """Gives each order's anchor: the days from which its slip is measured.

    A pull is the share of the way, on a log scale, from a quoted lead time to the supplier's usual
    one.
    """

    def __init__(self, deliveries: Deliveries, short_pull: float, long_pull: float) -> None:
        self._short_pull, self._long_pull = short_pull, long_pull
        # The spare last entry stands for every supplier without a record, UNKNOWN included.
        size = deliveries.supplier.max() + 2
        self._lines = np.bincount(deliveries.supplier, minlength=size)
        logs = np.bincount(deliveries.supplier, np.log(deliveries.quote + HANDLING_DAYS), size)
        self._usual = np.exp(logs / np.maximum(self._lines, 1))
        self._longest = np.zeros(size)
        np.maximum.at(self._longest, deliveries.supplier, deliveries.quote)

    def knows(self, suppliers: Ints) -> Bools:
        known: Bools = self._lines[np.minimum(suppliers, len(self._lines) - 1)] > 0
        return known

    def of(self, suppliers: Ints, quotes: Floats) -> Floats:
        """Days from the order to its anchor. A supplier without a record keeps its quote."""
        if not self._short_pull and not self._long_pull:
            return quotes
        suppliers = np.minimum(suppliers, len(self._lines) - 1)
        # Days beyond any that the supplier has quoted before are believed in full.
        familiar = np.minimum(quotes, self._longest[suppliers]) + HANDLING_DAYS
        ratio = self._usual[suppliers] / familiar
        shift = familiar * (ratio ** np.where(ratio > 1, self._short_pull, self._long_pull) - 1)
        return quotes + np.where(self.knows(suppliers), shift.round(), 0)
