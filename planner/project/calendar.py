"""The days on which the plant works and orders can be placed."""

from datetime import date
from functools import lru_cache
from typing import Annotated, Any, Literal, get_args

import holidays
import numpy as np
from pydantic import Field, field_validator

from planner.project.fields import Day, Many, Record, Text

Weekday = Literal["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)
_FULL_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


class Calendar(Record):
    """The plant's working days.

    Attributes:
        holidays: The plant's own closures.
        country: Whose public holidays apply, as an ISO code with an optional region: "DE-BY".
    """

    workdays: Many[Weekday] = WEEKDAYS[:5]
    holidays: Annotated[Many[Day], Field(max_length=5_000)] = ()
    country: Text = ""

    @field_validator("workdays", mode="before")
    @classmethod
    def _named_days(cls, days: Any) -> Any:
        if not isinstance(days, list | tuple):
            return days
        if not days:
            raise ValueError("choose at least one working day")
        spellings = {
            spelling: short
            for short, full in zip(WEEKDAYS, _FULL_NAMES, strict=True)
            for spelling in (short.lower(), full)
        }
        return [spellings.get(str(day).lower(), day) for day in days]

    @field_validator("country")
    @classmethod
    def _known_country(cls, code: str) -> str:
        country, _, region = code.partition("-")
        if code and (country not in countries() or region not in ("", *countries()[country])):
            raise ValueError(f"no public holidays are known for {code}; use a code such as US")
        return code

    def years_without_holidays(self, first: date, last: date) -> list[int]:
        """The years from `first` to `last` for which the country has no known public holiday."""
        years = range(first.year, last.year + 1) if self.country else ()
        return [year for year in years if not _public_holidays(self.country, year, year)]

    def working_days(self, first: date, last: date) -> np.busdaycalendar:
        """The calendar in numpy's form, with the public holidays from `first` to `last`."""
        closed = list(self.holidays)
        if self.country:
            closed += _public_holidays(self.country, first.year, last.year)
        return np.busdaycalendar(
            weekmask=[day in self.workdays for day in WEEKDAYS],
            holidays=np.array(closed, dtype="datetime64[D]"),
        )


@lru_cache(maxsize=1)
def countries() -> dict[str, list[str]]:
    """Each country code that has known public holidays, with its regions."""
    return holidays.list_supported_countries(include_aliases=False)


@lru_cache(maxsize=32)
def _public_holidays(code: str, first_year: int, last_year: int) -> tuple[date, ...]:
    country, _, region = code.partition("-")
    years = range(first_year, last_year + 1)
    return tuple(holidays.country_holidays(country, subdiv=region or None, years=years))
