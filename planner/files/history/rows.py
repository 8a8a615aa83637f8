"""A history's rows as numbers, before they are gathered into order lines."""

from datetime import date

import numpy as np
import pandas as pd

from planner.arrays import Bools, Floats
from planner.files.cells.dates import as_date, as_day
from planner.files.columns.date_order import Dates, read_dates
from planner.files.columns.reading import Reading
from planner.files.columns.values import lead_times, unreadable
from planner.files.history.layout import is_delivery_date
from planner.files.history.quantities import quantities
from planner.files.history.status import Status, read_status
from planner.limits import MAX_LEAD_DAYS, MAX_QUOTED_DAYS

# A few dates this long after all the others are more likely slips than the export's date.
_LONE_DATE_GAP = 300


def read_rows(
    reading: Reading, as_of: date | None, today: date | None = None
) -> tuple[pd.DataFrame, date | None]:
    """A row for each of the table's, and the day that the file describes.

    Times are in days from the order: `quoted`, `latest`, `days` to the receipt (NaN for none
    yet) and `age` to the day described. `arrived` is the quantity received, negative for a
    return. A row with a `fault` spoils its whole line.
    """
    status = read_status(reading)
    quantity, arrived, remaining = quantities(reading, status)
    reading.leave_out(status.cancelled, "Cancelled")
    leave_out_drafts(reading, status)
    reading.leave_out((quantity == 0) & ~(np.abs(arrived) > 0), "The quantity ordered is zero")

    dates = read_dates(reading, "ordered", ("promised", "latest_promised", "received"))
    ordered = dates["ordered"].days
    if "received" in reading and "ordered" in reading:
        reading.leave_out(
            dates["ordered"].unreadable, "The order date is not a date: {}", reading["ordered"]
        )
        reading.leave_out(np.isnan(ordered), "No order date")
        days, fault = dates["received"].days - ordered, dates["received"].unreadable
        if is_delivery_date(reading["received"].name):
            # Such a column holds the plan until the goods come.
            days[status.open] = np.nan
    else:
        days = lead_times(reading, reading["actual_days"])
        fault = unreadable(reading["actual_days"], days)
    quoted, latest = _promises(reading, dates)

    impossible = after_today(reading, dates, today, "Its line is left out until that is corrected")
    reading.leave_out(impossible["ordered"], "Ordered after today: {}", reading["ordered"])
    late = impossible["ordered"] | impossible["received"]
    last_day = as_day(as_of) if as_of else _last_day(reading, np.where(late, np.nan, ordered), days)
    if today and last_day > as_day(today):  # A count of days, not a date, runs past today.
        last_day = as_day(today)
    age = last_day - ordered
    if "received" not in reading:
        # With no receipt dates, an open line's count of days is its age.
        age, days = np.where(status.open, days, age), np.where(status.open, np.nan, days)
    if as_of:
        reading.leave_out(age < 0, f"Ordered after the export date, {as_of}")
    future = (days > age) & (days >= 0) & (days <= MAX_LEAD_DAYS) & ~late
    rows = pd.DataFrame(
        {
            "ordered": ordered,
            "quoted": quoted,
            "latest": latest,
            "days": np.where(future, np.nan, days),
            "age": age,
            "quantity": quantity,
            "arrived": np.where(future, 0.0, arrived),
            **states_on(reading, status, remaining, future, as_of),
            "fault": fault | impossible["received"],
            "after_today": impossible["received"],
            "unclear": status.unknown,
        },
        copy=False,
    )
    return rows, None if np.isnan(last_day) else as_date(last_day)


def after_today(
    reading: Reading, dates: dict[str, Dates], today: date | None, outcome: str
) -> dict[str, Bools]:
    """The rows whose order or receipt date is after today, by field, with a warning of each."""
    found = {}
    for field, event in (("ordered", "An order"), ("received", "A receipt")):
        found[field] = rows = dates[field].days > (as_day(today) if today else np.inf)
        if field == "received" and is_delivery_date(reading[field].name):
            rows[:] = False  # Such a column holds the plan until the goods come.
        warning = f"{event} dated {{cell}} is after today, so it is probably mistyped ({{rows}})."
        reading.warn(rows, f"{warning} {outcome}.", reading[field])
    return found


def leave_out_drafts(reading: Reading, status: Status) -> None:
    reading.leave_out(status.draft, "Not yet ordered: its status is {}", reading["status"])


def states_on(
    reading: Reading, status: Status, remaining: Floats, future: Bools, as_of: date | None
) -> dict[str, Bools]:
    """Each row's state on the export date, which a receipt in the `future` cannot have changed."""
    reading.warn(
        future, f"Receipts after the export date, {as_of}, count as not yet made ({{rows}})."
    )
    closed = (status.closed | status.cancelled | (remaining == 0)) & ~future
    return {"closed": closed, "open": status.open, "partial": status.partial, "future": future}


def _promises(reading: Reading, dates: dict[str, Dates]) -> tuple[Floats, Floats]:
    """The days to the first promise and to the latest. Each stands in for the other."""
    found = {
        field: (dates[field].days - dates["ordered"].days, dates[field].unreadable)
        for field in ("promised", "latest_promised")
    }
    stated = lead_times(reading, reading["quoted_days"])
    found["quoted_days"] = stated, unreadable(reading["quoted_days"], stated)
    for field, (days, garbled) in found.items():
        faults: dict[str, Bools] = {
            "cannot be read": garbled,
            "comes before its order date": days < 0,
            f"is past the limit of {MAX_QUOTED_DAYS:,} days": days > MAX_QUOTED_DAYS,
        }
        for fault, rows in faults.items():
            warning = f"A promise such as {{cell}} {fault}, and is ignored ({{rows}})."
            reading.warn(rows, warning, reading[field])
            days[rows] = np.nan
    first, latest = found["promised"][0], found["latest_promised"][0]
    first = filled(filled(first, stated), latest)
    return first, filled(latest, first)


def filled(values: Floats, fallback: Floats) -> Floats:
    """The values, with the `fallback` in place of each NaN."""
    return np.where(np.isnan(values), fallback, values)


def _last_day(reading: Reading, ordered: Floats, days: Floats) -> float:
    """The last order or receipt date, apart from those of rows that cannot be right."""
    possible = ~((days < 0) | (days > MAX_LEAD_DAYS))
    events = np.where(possible, ordered + np.nan_to_num(days), np.nan)
    known = np.sort(pd.unique(events[~np.isnan(events)]))
    if not len(known):
        return np.nan
    waiting = (np.isnan(days) & reading.kept).any()
    gaps = np.diff(known[-2 - len(known) // 50 :])
    usual = _LONE_DATE_GAP if len(known) > 10 else MAX_QUOTED_DAYS
    if waiting and gaps.max(initial=0) > usual:
        reading.warn(
            events >= known[gaps.argmax() - len(gaps)],
            f"Open lines are counted up to {as_date(known[-1])} ({{rows}}), which is long after "
            "the other dates. If it is a slip, correct it or set the export date.",
        )
    return float(known[-1])
