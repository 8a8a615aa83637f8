"""A job's dates, and how they turn into the model's day numbers.

A planned lead time, x, is the calendar days from an order to the first kit date.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Self

import numpy as np

from planner.arrays import Floats, Ints
from planner.limits import MAX_LEAD_DAYS
from planner.optimize.clock import NEVER_CLOSED, Clock
from planner.project import Calendar, CustomerOrder
from planner.project.supplier import Closure

# A year of working days takes seven on a one-day week.
_MARGIN = timedelta(days=8 * 366)


@dataclass(frozen=True, eq=False)
class Dates:
    """A job's calendar. Where days are numbers, they count from the first release's kit date.

    Attributes:
        dues: The due date of each release.
        stage_days: The working days of each stage of assembly.
        firm_before: A release's quantity is final this many days before its due date.
    """

    today: date
    dues: tuple[date, ...]
    stage_days: tuple[int, ...]
    calendar: Calendar
    firm_before: int | None = None

    @classmethod
    def of(cls, order: CustomerOrder, calendar: Calendar, today: date) -> Self:
        """The dates of a customer's order, which must have a due date."""
        return cls(today, order.due_dates, order.stage_days, calendar, order.firm_days)

    @property
    def due(self) -> date:
        """The due date of the next release."""
        return self.dues[0]

    @property
    def kit(self) -> date:
        """The day on which assembly of the next release must begin."""
        return self.kits[0]

    @cached_property
    def kits(self) -> tuple[date, ...]:
        """The day on which assembly of each release must begin, as Excel's WORKDAY counts back."""
        days = sum(self.stage_days)
        return tuple(self._workday(due, -days) if days else due for due in self.dues)

    @cached_property
    def kit_days(self) -> Ints:
        """Each release's kit date, in days after the first."""
        return np.array([-self.days_before_kit(kit) for kit in self.kits])

    @cached_property
    def firm_days(self) -> tuple[date, ...]:
        """The day on which each release's quantity is final. Empty if the contract has none."""
        days = self.firm_before
        return () if days is None else tuple(due - timedelta(days) for due in self.dues)

    @cached_property
    def first_order(self) -> date:
        """The first day on which an order can be placed: today or the next working day."""
        return self.working_day_from(self.today)

    @cached_property
    def open_days(self) -> Ints:
        """Each x that falls on a working day, from long after the kit dates back to today."""
        last = max(self.dues[-1], self.first_order) + timedelta(days=MAX_LEAD_DAYS)
        days = np.arange(self.days_before_kit(last), self.days_before_kit(self.first_order) + 1)
        return days[np.is_busday(np.datetime64(self.kit) - days, busdaycal=self._working)]

    def days_open_to(self, supplier: Clock) -> Ints:
        """The `open_days` on which the supplier is open too. Its clock counts from the kit date."""
        days = np.setdiff1d(self.open_days, -supplier.closed)
        return days if len(days) else self.open_days

    @cached_property
    def stage_starts(self) -> Ints:
        """The day on which each stage begins, with a column for each day that assembly may."""
        return self._after(np.arange(self.kit_days[-1] + self._horizon))

    @cached_property
    def need_days(self) -> Ints:
        """The day on which each stage of each release needs its parts."""
        return self._after(self.kit_days).T

    @cached_property
    def days_late(self) -> Floats:
        """The days by which each release ships late, with a column for each day it begins late."""
        begins = np.datetime64(self.kit) + np.arange(self.kit_days[-1] + self._horizon)
        ships = np.busday_offset(begins, sum(self.stage_days), "forward", busdaycal=self._working)
        own = ships[self.kit_days[:, None] + np.arange(self._horizon)]
        late = (
            (own - np.array(self.dues, dtype="datetime64[D]")[:, None]).astype(np.float64).clip(0)
        )
        late[:, 0] = 0
        return np.asarray(late)

    @cached_property
    def slips(self) -> Floats | None:
        """The days by which the first shipment slips with each day of delay. None if always 1."""
        slips = np.diff(self.days_late[0])
        return None if (slips == 1).all() else slips

    def days_before_kit(self, day: date) -> int:
        return (self.kit - day).days

    def date_at(self, planned: float) -> date:
        """The date that is `planned` days before the first kit date."""
        return self.kit - timedelta(days=round(planned))

    def working_day_from(self, day: date) -> date:
        """This day, or the next working day if it is none."""
        return self._workday(day, 0)

    def working_day_until(self, day: date) -> date:
        """This day, or the last working day before it if it is none."""
        return self._workday(day + timedelta(days=1), -1)

    def earliest_due(self, kit: date) -> date:
        """The first working day on which the order can ship if the last part comes on `kit`."""
        return self._workday(kit, sum(self.stage_days))

    def delivery_day(
        self, ordered: date, quote: int, closures: tuple[Closure, ...], scheduled: bool = False
    ) -> date:
        """The delivery date to ask for on an order, given its quoted lead time in days.

        It is the day on which that runs out, or the next on which the plant is open.

        If that alone would miss a kit date, it is the last open day before. So it is for a later
        delivery of a `scheduled` order, as the supplier then aims at the day that is asked for.
        """
        if closures:
            quote = int(clock_from(ordered, closures).arrival(np.array(0), np.array(quote)))
        quoted = ordered + timedelta(days=quote)
        asked = self.working_day_from(quoted)
        misses = asked != quoted and (scheduled or any(quoted <= kit < asked for kit in self.kits))
        return max(self.working_day_until(quoted), ordered) if misses else asked

    @property
    def _horizon(self) -> int:
        """A number of days that no kit can be late by."""
        return max(-self.days_before_kit(self.today), 0) + 2 * MAX_LEAD_DAYS

    def _after(self, begins: Ints) -> Ints:
        """For each stage, the day on which it begins if assembly does on each of these."""
        kit, before = np.datetime64(self.kit), np.cumsum([0, *self.stage_days[:-1]])[:, None]
        days = np.busday_offset(kit + begins, before, "forward", busdaycal=self._working)
        return np.where(before > 0, (days - kit).astype(np.int64), begins)

    def _workday(self, day: date, offset: int) -> date:
        """So many working days from `day`, which is first rolled forward to a working day."""
        found = np.busday_offset(np.datetime64(day), offset, "forward", busdaycal=self._working)
        return date.fromisoformat(str(found))

    @cached_property
    def _working(self) -> np.busdaycalendar:
        first, last = min(self.today, self.due), max(self.today, self.dues[-1])
        return self.calendar.working_days(first - _MARGIN, last + _MARGIN)


def clock_from(origin: date, closures: tuple[Closure, ...]) -> Clock:
    """A supplier's clock, with days counted from `origin`."""
    if not closures:
        return NEVER_CLOSED
    spans = [np.arange((c.first - origin).days, (c.last - origin).days + 1) for c in closures]
    return Clock(np.unique(np.concatenate(spans)))


def all_closures(each: Iterable[tuple[Closure, ...]]) -> tuple[Closure, ...]:
    """The closures of several suppliers together. Their shared box stands still in all of them."""
    return tuple(dict.fromkeys(closure for closures in each for closure in closures))
