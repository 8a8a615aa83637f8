"""The batches in which a job's units are built and shipped, and the supplies that each needs.

Each release is a batch. With partial shipments, a release is split wherever some part passes from
one supply to the next, so that only the units which wait are late.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from planner.arrays import Floats, Ints
from planner.optimize.checkpoints import Lateness
from planner.optimize.waiting import Waiting
from planner.planning.boxes import Boxes
from planner.planning.solver_input import SolverInput

# Nobody ships a job in more parts than this, beyond its releases. The smallest are joined.
MOST_SPLITS = 24


@dataclass(frozen=True, eq=False)
class Batches:
    """A job's batches, and the supplies that each one waits for.

    They are the same for all quantities with one `SolverInput.layout`.

    Attributes:
        starts, release: For each batch, the kits that come before it, and its release.
        supply, batch: An entry for each supply that each batch waits for.
        pieces: How many the batch takes. A supply's last entry has 0 here, and gets all the rest.
    """

    inputs: SolverInput
    starts: Ints
    release: Ints
    supply: Ints
    batch: Ints
    pieces: Floats

    @classmethod
    def of(cls, inputs: SolverInput, quantity: int, *, split: bool) -> Self:
        """The batches for `quantity` kits: one a release, or with `split` one a part shipment."""
        lots, needed = inputs.lots, np.flatnonzero(inputs.needed(quantity))
        starts = np.unique(lots.starts[lots.starts < max(quantity, 1)])
        if split:
            cuts = np.setdiff1d(inputs.needed_from[needed] - 1, starts)
            if len(cuts) > MOST_SPLITS:
                cuts = np.sort(
                    cuts[np.argsort(-np.diff(cuts, prepend=0), kind="stable")[:MOST_SPLITS]]
                )
            starts = np.union1d(starts, cuts)
        bounds = lots.needed(starts)[:, inputs.part_of[needed]]
        before = inputs.before[needed]
        ends = before + inputs.most_pieces[needed]
        first = starts.searchsorted(inputs.needed_from[needed] - 1, side="right") - 1
        counts = np.maximum((bounds < ends * (1 - 1e-12)).sum(axis=0) - first, 1)
        own = np.arange(len(needed)).repeat(counts)
        batch = first[own] + np.arange(counts.sum()) - (counts.cumsum() - counts)[own]
        following = bounds[np.minimum(batch + 1, len(starts) - 1), own]
        pieces = (following - np.maximum(bounds[batch, own], before[own])).clip(0)
        pieces[counts.cumsum() - 1] = 0
        return cls(inputs, starts, inputs.release_at(starts), needed[own], batch, pieces)

    @property
    def units(self) -> Floats:
        """The units of each batch that the customer is expected to take.

        As in the paper, the last batch has all the rest of the demand.
        """
        demand = self.inputs.demand
        return np.diff(self.starts - demand.unsold(self.starts), append=demand.mean).clip(0)

    @property
    def need_days(self) -> Ints:
        """The day on which each entry is needed, counted from the first kit date."""
        inputs = self.inputs
        return inputs.dates.need_days[self.release[self.batch], inputs.stage_of[self.supply]]

    def holding(self, quantities: Ints) -> Floats:
        """What each entry costs to hold for a day, with a row for each quantity."""
        return self.inputs.daily_rate * self.values(quantities)

    def values(self, quantities: Ints) -> Floats:
        """What each entry's pieces cost to buy, with a row for each quantity."""
        inputs = self.inputs
        pieces = np.maximum(inputs.pieces(quantities)[:, self.supply], 1e-300)
        last = np.diff(self.supply, append=-1) != 0
        taken = np.bincount(self.supply, self.pieces)[self.supply]
        shares = np.where(last, 1 - taken / pieces, self.pieces / pieces).clip(0, 1)
        return np.asarray(inputs.paid(quantities)[:, self.supply] * shares)

    def lateness(self) -> Lateness:
        """What each batch is charged for each number of days late."""
        return Lateness(self.units, self.release, self.inputs.dates.days_late, self.inputs.charges)

    def waiting(self, boxes: Boxes, order_of: Ints) -> Waiting:
        """Which batch waits for which box, in the optimiser's terms.

        A box counts as one line, and a batch needs it at the earliest stage of what it holds.
        """
        inputs, dates = self.inputs, self.inputs.dates
        keys = np.array([inputs.stage_of[self.supply], self.batch, inputs.box_of[self.supply]])
        keys = keys[:, np.lexsort(keys)]
        stage, batch, box = keys[:, np.diff(keys[1:], prepend=-1).any(axis=0)]
        # If nothing is under way, no kit was ready before today.
        first_day = 0 if inputs.queue.supplies else max(-dates.days_before_kit(dates.today), 0)
        days = dates.stage_starts, dates.kit_days[self.release], first_day
        return Waiting(
            boxes.lead_times, order_of, inputs.delay_correlation, box, batch, stage, *days
        )
