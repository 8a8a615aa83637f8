"""Between the calendar's dates and the model's planned lead times x, the days before the kit."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property, lru_cache

import numpy as np

from planner.arrays import Floats, Ints
from planner.limits import MAX_LEAD_DAYS
from planner.optimize.clock import NEVER_CLOSED, Clock
from planner.project import Calendar
from planner.project.model import Closure

# A year of working days takes seven on a one-day week.
_MARGIN = timedelta(days=8 * 366)


@dataclass(frozen=True, eq=False)
class Dates:
    today: date
    due: date
    assembly_days: int
    calendar: Calendar

    @cached_property
    def kit(self) -> date:
        """The day on which every part is needed. Counts back as Excel's WORKDAY does."""
        return self._workday(self.due, -self.assembly_days) if self.assembly_days else self.due

    @cached_property
    def first_order(self) -> date:
        return self.working_day_from(self.today)

    @cached_property
    def open_days(self) -> Ints:
        """Each x that falls on a working day, from long after the kit date back to today."""
        last = max(self.kit, self.first_order) + timedelta(days=MAX_LEAD_DAYS)
        days = np.arange(self.days_before_kit(last), self.days_before_kit(self.first_order) + 1)
        return days[np.is_busday(np.datetime64(self.kit) - days, busdaycal=self._working)]

    def days_open_to(self, supplier: Clock) -> Ints:
        """Those of `open_days` on which the supplier is open too. Its clock counts from the kit."""
        days = np.setdiff1d(self.open_days, -supplier.closed)
        return days if len(days) else self.open_days

    @cached_property
    def slips(self) -> Floats | None:
        """By how many days the shipment slips with each day that the kit is late. None if by 1."""
        days = np.arange(1, max(-self.days_before_kit(self.today), 0) + 2 * MAX_LEAD_DAYS)
        kits = np.datetime64(self.kit) + days
        ships = np.busday_offset(kits, self.assembly_days, "forward", busdaycal=self._working)
        slips = np.diff((ships - np.datetime64(self.due)).astype(float).clip(0), prepend=0)
        return None if (slips == 1).all() else slips

    def days_before_kit(self, day: date) -> int:
        return (self.kit - day).days

    def date_at(self, planned: float) -> date:
        return self.kit - timedelta(days=round(planned))

    def working_day_from(self, day: date) -> date:
        return self._workday(day, 0)

    def working_day_until(self, day: date) -> date:
        return self._workday(day + timedelta(days=1), -1)

    def earliest_due(self, kit: date) -> date:
        """The first working day on which the order can ship if the last part comes on `kit`."""
        return self._workday(kit, self.assembly_days)

    def delivery_day(self, ordered: date, quote: int, closures: tuple[Closure, ...]) -> date:
        """The day to ask for: when the quote runs out, or the next on which the plant is open.

        If that alone would miss the kit date, it is the last open day before.
        """
        if closures:
            quote = int(clock_from(ordered, closures).arrival(np.array(0), np.array(quote)))
        quoted = ordered + timedelta(days=quote)
        asked = self.working_day_from(quoted)
        return max(self.working_day_until(quoted), ordered) if quoted <= self.kit < asked else asked

    def _workday(self, day: date, offset: int) -> date:
        found = np.busday_offset(np.datetime64(day), offset, "forward", busdaycal=self._working)
        return date.fromisoformat(str(found))

    @cached_property
    def _working(self) -> np.busdaycalendar:
        first, last = sorted([self.today, self.due])
        return self.calendar.working_days(first - _MARGIN, last + _MARGIN)


@lru_cache(maxsize=1024)
def clock_from(origin: date, closures: tuple[Closure, ...]) -> Clock:
    """A supplier's clock, with days counted from `origin`."""
    if not closures:
        return NEVER_CLOSED
    spans = [np.arange((c.first - origin).days, (c.last - origin).days + 1) for c in closures]
    return Clock(np.unique(np.concatenate(spans)))


def all_closures(each: Iterable[tuple[Closure, ...]]) -> tuple[Closure, ...]:
    """Parts that come in one box stand still while any of their suppliers does."""
    return tuple(dict.fromkeys(closure for closures in each for closure in closures))
