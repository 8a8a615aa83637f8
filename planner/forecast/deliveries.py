"""A history as arrays, and as it stood on an earlier day."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

import numpy as np
import pandas as pd

from planner.arrays import Bools, Floats, Ints
from planner.forecast.shipments import batch_codes, folded
from planner.history import History, coded
from planner.limits import MAX_QUOTED_DAYS
from planner.names import name_key

UNKNOWN = -1
DAYS_A_YEAR = 365


@dataclass(frozen=True, eq=False)
class Deliveries:
    """Past order lines as arrays, oldest first. Days are calendar days.

    Attributes:
        supplier, part: Codes from `Names`. A part is one supplier's; a blank one is UNKNOWN.
        batch: Equal for lines of one order that were due together.
        ordered: The order's day number. Without dates it is only a shuffled rank.
        quote: Days quoted, or NaN.
        days: Days to the receipt, or waited so far while `is_open`.
        counts: True for one line of each shipment.
        share: The line's share of its batch. A batch is one piece of evidence however it arrived:
            counting its shipments would make one late line in ten look like one in two.
        watched: Days from the order to the end of the history; infinite without dates.
        row: The line's row in the file.
    """

    supplier: Ints
    part: Ints
    batch: Ints
    ordered: Ints
    quote: Floats
    days: Ints
    is_open: Bools
    counts: Bools
    share: Floats
    watched: Floats
    row: Ints

    def __len__(self) -> int:
        return len(self.days)

    def __getitem__(self, lines: Bools | Ints | slice) -> Self:
        return type(self)(**{name: column[lines] for name, column in vars(self).items()})

    @classmethod
    def joined(cls, periods: Sequence[Self]) -> Self:
        columns = vars(periods[0])
        return cls(**{name: np.concatenate([vars(p)[name] for p in periods]) for name in columns})

    @property
    def followed(self) -> Floats:
        """Days for which the history would have shown each line's arrival."""
        return np.where(self.is_open, self.days, self.watched)

    @property
    def dated(self) -> bool:
        return bool(np.isfinite(self.watched).all())

    @property
    def quoted(self) -> Self:
        """The lines that have a quoted lead time."""
        return self[~np.isnan(self.quote)]

    @property
    def shipments(self) -> Self:
        """One line for each shipment."""
        return self[self.counts]

    def one_per_batch(self) -> Self:
        """A line of each batch, drawn at random. Unlike shipments, these are a fair sample."""
        shared = np.flatnonzero(self.share < 1)
        draws = np.random.default_rng(0).exponential(size=len(shared)) / self.share[shared]
        shared = shared[np.argsort(draws)]
        kept = np.ones(len(self), dtype=bool)
        kept[shared] = ~pd.Series(self.batch[shared]).duplicated().to_numpy()
        return self[kept]

    def known_on(self, day: int) -> Self:
        """What an export at the end of that day would have held."""
        past = self[self.ordered <= day]
        if not self.dated:
            return past
        waited = day - past.ordered
        return replace(
            past,
            days=np.minimum(past.days, waited),
            is_open=past.is_open | (past.days > waited),
            watched=waited.astype(float),
        ).merged()

    def merged(self) -> Self:
        """The lines with each shipment counted once, and each of its parts in it once."""
        outcome = 2 * self.days + self.is_open
        kept, share = folded(self.share, self.batch, outcome, self.part)
        counts, _ = folded(self.share, self.batch, outcome)
        return replace(self, counts=counts, share=share)[kept]

    def splits(
        self, shares: Sequence[float], sample: Self | None = None
    ) -> Iterator[tuple[Self, Self]]:
        """Split the history in time, and give what was known with the orders that came next.

        The splits are at these `shares` of the order dates. The later orders are taken from
        `sample`, which by default is one line of each batch.
        """
        orders = self.one_per_batch() if sample is None else sample
        if not len(orders):
            return
        splits = np.quantile(orders.ordered, [*shares, 1], method="lower")
        for split, end in pairwise(splits):
            if end > split:
                yield (
                    self.known_on(split),
                    orders[(orders.ordered > split) & (orders.ordered <= end)],
                )

    def ignoring_quotes(self, stand_in: float | None = None) -> Self:
        """The same lines, all with one quoted lead time: by default the median days taken."""
        if stand_in is None:
            arrived = self.days[~self.is_open]
            stand_in = min(
                round(np.median(arrived if len(arrived) else self.days)), MAX_QUOTED_DAYS
            )
        return replace(self, quote=np.full(len(self), float(stand_in)))

    def thinned(self, most: int) -> Self:
        """A sample of at most `most` lines. Suppliers are kept whole, so records stay as deep."""
        if len(self) <= most:
            return self
        sizes = np.bincount(self.supplier)
        drawn = np.random.default_rng(0).permutation(len(sizes))
        enough = np.searchsorted(np.cumsum(sizes[drawn]), most) + 1
        return self[np.isin(self.supplier, drawn[:enough])][-most:]


@dataclass(frozen=True, eq=False)
class Names:
    """The codes of suppliers and of their parts, by `name_key`."""

    suppliers: dict[str, int]
    parts: dict[str, int]
    spellings: list[str]

    def codes(self, supplier: str, part: str | None = None) -> tuple[int, int]:
        """The codes of a supplier and of its part. Each is UNKNOWN if the history lacks it.

        A blank or unseen supplier has the parts whose lines name no supplier.
        """
        key = name_key(supplier)
        supplier_code = self.suppliers.get(key, UNKNOWN) if key else UNKNOWN
        source = self.suppliers.get(key, self.suppliers.get("", UNKNOWN))
        part_code = self.parts.get(name_key(part or ""), UNKNOWN)
        if UNKNOWN in (source, part_code):
            return supplier_code, UNKNOWN
        return supplier_code, part_code * len(self.suppliers) + source


def deliveries_of(history: History, ignored_rows: Sequence[int] = ()) -> tuple[Deliveries, Names]:
    """The history's lines, less those ignored, with the shipments that they make up."""
    orders = history.orders
    if len(ignored_rows):
        orders = orders[~orders["row"].isin(ignored_rows)]
    supplier, suppliers, spellings = coded(orders["supplier"])
    part, parts, _ = coded(orders["part"])
    part = np.where(part == parts.pop("", UNKNOWN), UNKNOWN, part * len(suppliers) + supplier)
    quote = orders["quoted_days"].to_numpy(float)
    days, is_open = orders["days"].to_numpy(np.int64), orders["is_open"].to_numpy(bool)
    has_date = orders["ordered"].notna().to_numpy()
    ordered = orders["ordered"].to_numpy("datetime64[D]").astype(np.int64)

    if has_date.any():
        # A line without a date is taken to be as old as any.
        ordered = np.where(has_date, ordered, ordered[has_date].min())
        watched = ((ordered + days).max() - ordered).astype(float)
    else:
        # Files are often sorted by supplier, so their order says nothing about time.
        ordered = np.random.default_rng(0).permutation(len(days))
        watched = np.full(len(days), np.inf)
    batch = batch_codes(orders, supplier)
    deliveries = Deliveries(
        supplier=supplier,
        part=part,
        batch=batch,
        ordered=ordered,
        quote=np.where(quote >= 0, quote.round(), np.nan),
        days=days,
        is_open=is_open,
        counts=np.ones(len(days), dtype=bool),
        share=1 / np.bincount(batch)[batch],
        watched=watched,
        row=orders["row"].to_numpy(np.int64),
    )
    oldest_first = np.argsort(ordered, kind="stable")
    return deliveries[oldest_first].merged(), Names(suppliers, parts, spellings)
