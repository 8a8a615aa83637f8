"""Whole columns of dates, and whether the day or the month comes first in each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import product
from typing import get_args

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.files.cells.dates import NO_DATE, UNREADABLE, as_date, as_day, date_readings
from planner.files.columns.reading import Reading
from planner.files.messages import all_quoted, quoted
from planner.files.options import AmbiguityError, DateOrder
from planner.files.tables.column import Column
from planner.limits import MAX_QUOTED_DAYS

# An order is its position here, which is also its position among a cell's readings.
_ORDERS: tuple[DateOrder, ...] = get_args(DateOrder)
_DAY, _MONTH, _YEAR = range(3)
# A column keeps its order despite this share of cells that were typed the other way round.
_SLIPS = 0.1
# Times of day make every cell different, so the usual ones are cut before cells are parsed.
_TIME_OF_DAY = r"[ T]\d\d?:\d\d[\d:.]*(?: ?[AP]M|Z|[-+]\d\d:?\d\d)?$"


@dataclass(frozen=True, eq=False)
class Dates:
    """A column's dates as days since 1970, NaN where a cell has none or is `unreadable`."""

    days: Floats
    unreadable: Bools


class _Spellings:
    """Every reading of every distinct cell in a column."""

    def __init__(self, column: Column) -> None:
        if any(":" in cell for cell in column.sample):
            column = column.replaced(_TIME_OF_DAY, "")
        elif any(cell[:5].isdecimal() for cell in column.sample):
            column = column.replaced(r"^(\d{5})[.,]\d+$", r"\1")
        self.column = column
        readings = [date_readings(text) for text in column.texts]
        self.readings: Ints = np.array(readings, np.int64).reshape(-1, 3)
        self.valid = self.readings >= 0
        # Cells whose spelling does not give the order.
        self.numeric = self.readings.min(axis=1) != self.readings.max(axis=1)

    def proving(self, order: int) -> Bools:
        """The cells that are dates with the day first and not the month, or the reverse."""
        return np.asarray(self.valid[:, order] & ~self.valid[:, _DAY + _MONTH - order])

    def is_dotted(self) -> bool:
        cells = self.column.distinct.filter(self.numeric).to_pylist()
        return all(cell.count(".") >= 2 for cell in cells)

    def possible_orders(self) -> list[int]:
        """Day first, month first or both, as far as the column's own cells allow."""
        counts = np.bincount(self.column.codes, minlength=len(self.readings))
        proof = {order: counts[self.proving(order)].sum() for order in (_DAY, _MONTH)}
        return [order for order in proof if proof[order] >= _SLIPS * sum(proof.values())]

    def cells(self, order: int) -> Ints:
        """Each distinct cell in this order, or the other way round if only that is a date."""
        own = self.readings[:, order]
        other = self.readings[:, : _MONTH + 1].max(axis=1)
        return np.where(own == UNREADABLE, other, own)

    def days(self, order: int) -> Floats:
        cells = self.cells(order)
        return np.where(cells >= 0, cells, np.nan)[self.column.codes]


def read_dates(reading: Reading, start: str, later: Sequence[str]) -> dict[str, Dates]:
    """The dates of the field `start` and of fields whose events cannot come before it."""
    spellings = {field: _Spellings(reading[field]) for field in (start, *later)}
    year_first = [_YEAR] if _year_may_lead(list(spellings.values())) else []
    # Files do mix 13/01 with 01/13, but dates with points keep to one order.
    dotted = [column for column in spellings.values() if column.is_dotted()]
    shown = {order for column in dotted for order in (_DAY, _MONTH) if column.proving(order).any()}
    choices = {}
    for field, column in spellings.items():
        orders = [_DAY] if column in dotted and shown == {_DAY} else column.possible_orders()
        orders += year_first
        if reading.options.date_order:
            asked = _ORDERS.index(reading.options.date_order)
            if asked in orders or (asked == _YEAR and column.valid[column.numeric, _YEAR].any()):
                orders = [asked]
        same = all(np.array_equal(column.cells(orders[0]), column.cells(o)) for o in orders)
        choices[field] = orders[:1] if same else orders
    settled = _settle(spellings, choices, start, reading.kept)
    dates = {}
    for field, column in spellings.items():
        _warn_of_slips(reading, column, settled[field])
        cells = column.cells(settled[field])
        dates[field] = Dates(column.days(settled[field]), (cells < NO_DATE)[column.column.codes])
    return dates


def days_from(reading: Reading, field: str, today: date) -> Floats:
    """The days from today to each date of a field that stands alone, such as an expiry date."""
    dates = read_dates(reading, field, ())[field]
    reading.warn(dates.unreadable, "A date such as {cell} cannot be read ({rows}).", reading[field])
    return dates.days - as_day(today)


def _year_may_lead(columns: Sequence[_Spellings]) -> bool:
    """Whether dates such as 25-03-14 all work with the year first, and lie closer together so."""
    readings = np.concatenate([column.readings[column.numeric] for column in columns])
    if not len(readings) or (readings[:, _YEAR] < 0).mean() > _SLIPS:
        return False
    spans = [np.ptp(days[days >= 0]) if (days >= 0).any() else np.inf for days in readings.T]
    return bool(spans[_YEAR] < min(spans[_DAY], spans[_MONTH]))


def _settle(
    spellings: Mapping[str, _Spellings], choices: Mapping[str, list[int]], start: str, rows: Bools
) -> dict[str, int]:
    """The order for each column under which events happen in a possible sequence."""
    undecided = [field for field, orders in choices.items() if len(orders) > 1]
    ways = [dict(zip(choices, orders, strict=True)) for orders in product(*choices.values())]
    if not undecided:
        return ways[0]
    days = {(f, order): spellings[f].days(order)[rows] for f in choices for order in choices[f]}

    def impossible(way: dict[str, int]) -> int:
        waits = [days[field, order] - days[start, way[start]] for field, order in way.items()]
        return sum(int(((wait < 0) | (wait > MAX_QUOTED_DAYS)).sum()) for wait in waits)

    faults = [impossible(way) for way in ways]
    # A stray typing mistake or two must not decide a long file.
    tolerated = 2 * min(faults) + rows.sum() // 50
    possible = [way for way, count in zip(ways, faults, strict=True) if count <= tolerated]
    # Nothing suggests that the undecided columns differ from each other, unless they must.
    alike = [way for way in possible if len({way[field] for field in undecided}) == 1]
    possible = alike or possible
    if len(possible) == 1:
        return possible[0]
    doubtful = {
        field: orders for field in undecided if len(orders := {w[field] for w in possible}) > 1
    }
    raise _question([spellings[field] for field in doubtful], sorted(next(iter(doubtful.values()))))


def _question(columns: Sequence[_Spellings], orders: Sequence[int]) -> AmbiguityError:
    """The question of which date a cell means, with an example that tells the orders apart."""
    first = columns[0]
    cells = np.array([first.cells(order) for order in orders])
    example = int(np.argmax((cells.min(axis=0) >= 0) & (np.ptp(cells, axis=0) > 0)))
    dates = [as_date(day) for day in cells[:, example]]
    return AmbiguityError(
        f"Which date is {quoted(first.column.texts[example])}? The file does not show whether the "
        f"day or the month comes first under {all_quoted(c.column.name for c in columns)}.",
        "date_order",
        {_ORDERS[o]: f"{when.day} {when:%B %Y}" for o, when in zip(orders, dates, strict=True)},
    )


def _warn_of_slips(reading: Reading, spellings: _Spellings, order: int) -> None:
    """Warn of dates that were typed, or converted by a spreadsheet, the other way round."""
    if order == _YEAR:
        return
    column = spellings.column
    reading.warn(
        spellings.proving(_DAY + _MONTH - order)[column.codes],
        f"{quoted(column.name)} is {_ORDERS[order]}, but {{cell}} can only be read the other way "
        "round, and is ({rows}). Other dates there may have been typed that way too.",
        column,
    )
    # A spreadsheet in another country converts the dates that it can, wrongly, and leaves the
    # rest as text. Chance alone would put some converted date after the 12th.
    late = spellings.proving(_DAY) | spellings.proving(_MONTH)
    early = spellings.valid[:, _DAY] & spellings.valid[:, _MONTH]
    converted = [as_date(day) for day in spellings.readings[early, _DAY]]
    if (
        late.any()
        and not spellings.numeric[early].any()
        and sum(when.day != when.month for when in converted) > 2
        and all(when.day <= 12 for when in converted)
    ):
        reading.warnings.append(
            f"Under {quoted(column.name)}, dates up to the 12th are spelt one way and later ones "
            "another. A spreadsheet has probably swapped their days and months. Export the file "
            "again, and upload it without opening it."
        )
