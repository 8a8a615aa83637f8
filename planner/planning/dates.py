"""Between the calendar's dates and the model's planned lead times x, the days before the kit."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from planner.arrays import Ints
from planner.limits import MAX_LEAD_DAYS
from planner.project import Calendar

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

    def days_before_kit(self, day: date) -> int:
        return (self.kit - day).days

    def date_at(self, planned: float) -> date:
        return self.kit - timedelta(days=round(planned))

    def working_day_from(self, day: date) -> date:
        return self._workday(day, 0)

    def earliest_due(self, kit: date) -> date:
        """The first working day on which the order can ship if the last part comes on `kit`."""
        return self._workday(kit, self.assembly_days)

    def _workday(self, day: date, offset: int) -> date:
        found = np.busday_offset(np.datetime64(day), offset, "forward", busdaycal=self._working)
        return date.fromisoformat(str(found))

    @cached_property
    def _working(self) -> np.busdaycalendar:
        first, last = sorted([self.today, self.due])
        return self.calendar.working_days(first - _MARGIN, last + _MARGIN)
