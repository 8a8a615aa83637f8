"""A customer's delivery schedule: a due date and a quantity for each release."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from planner.files.columns.date_order import read_dates
from planner.files.columns.layout import Clues, Field, Layout, names, only, words
from planner.files.columns.reading import Reading
from planner.files.columns.unread import warn_of_unread
from planner.files.columns.values import numbers, unreadable
from planner.files.tables.grid import RowLimit
from planner.limits import MAX_DEMAND, MAX_PARTS

_DUE: Clues = (
    *names("due date, due, ship date, delivery date, release date, liefertermin, lieferdatum"),
    words("due|ship|deliver|requir|request|need|dock", without="qty|quantity|units|to$"),
    only("date|datum|termin"),
)
_UNITS: Clues = (
    *names("units, quantity, qty, release quantity, menge, abrufmenge"),
    words("qty|quantity|units|pieces|pcs", without="cum|total|price|shipped|received"),
)

SCHEDULE = Layout(
    name="schedule",
    sheet="Releases",
    limit=RowLimit(MAX_PARTS, "Export the releases of one order."),
    harmless=r"(release|line|order|po|call.?off)( no| number| id)?$"
    r"|cum|total|price|value|status|type",
    fields=(
        Field("due_date", "Due date", "date", _DUE, main=True),
        Field("quantity", "Units", "number", _UNITS, main=True),
    ),
)


@dataclass(frozen=True, eq=False)
class DeliverySchedule:
    """The releases in a file.

    Attributes:
        releases: `due_date` and `quantity`, under each row's number.
        left_out: `row` and `reason` for each row that was not used.
        merged: The same for rows folded into another, of which there are never any.
    """

    releases: pd.DataFrame
    left_out: pd.DataFrame
    merged: pd.DataFrame
    warnings: list[str]

    @property
    def pairs(self) -> list[tuple[date, int]]:
        return list(self.releases.itertuples(index=False, name=None))


def schedule_from(reading: Reading) -> DeliverySchedule:
    """The releases in a table that is already open."""
    reading.require_every_field()
    due, column = read_dates(reading, "due_date", ())["due_date"], reading["quantity"]
    units = numbers(reading, column, counts=True)
    reading.leave_out(due.unreadable, "The date cannot be read: {}", reading["due_date"])
    reading.leave_out(np.isnan(due.days), "No due date")
    reading.leave_out(unreadable(column, units), "The quantity is not a number: {}", column)
    reading.leave_out(~(units > 0), "No units")
    reading.leave_out(
        (units % 1 > 0) | (units > MAX_DEMAND),
        "Not a whole number of units within the limit: {}",
        column,
    )
    reading.require_rows("releases")
    warn_of_unread(reading)
    kept = reading.kept
    days = due.days[kept].astype("datetime64[D]").tolist()
    releases = pd.DataFrame({"due_date": days, "quantity": units[kept].astype(int)})
    releases = releases.set_axis(reading.table.rows[kept])
    return DeliverySchedule(releases, reading.left_out, reading.merged, reading.warnings)
