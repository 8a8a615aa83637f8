"""Whole columns of numbers, lead times and names, each read in the light of the others."""

from collections.abc import Iterable

import numpy as np

from planner.arrays import Bools, Floats
from planner.files.cells.durations import parse_days, unit_of_cell, unit_of_heading
from planner.files.cells.numbers import decimal_marks, is_ambiguous, parse_number
from planner.files.cells.words import means_nothing
from planner.files.columns.reading import Reading
from planner.files.messages import quoted
from planner.files.options import AmbiguityError, DecimalMark, TimeUnit
from planner.files.tables.column import Column
from planner.names import name_key

# The most that a job stores of a name or description.
_LONGEST_NAME = 500


def numbers(reading: Reading, column: Column, *, counts: bool = False) -> Floats:
    """A column's numbers, with NaN for other cells.

    `counts` are nearly always whole, so 1.200 beside 80 is taken to be twelve hundred.
    """
    mark = _decimal_mark(reading, column, counts)
    return column.each(
        lambda text: parse_number(text, "." if text in column.typed else mark), np.float64
    )


def lead_times(reading: Reading, column: Column) -> Floats:
    """A column's lead times in calendar days, with NaN for other cells."""
    mark, unit = _decimal_mark(reading, column, counts=False), _time_unit(reading, column)
    return column.each(
        lambda text: parse_days(text, unit, "." if text in column.typed else mark), np.float64
    )


def unreadable(column: Column, values: Floats) -> Bools:
    """The rows that say something, but not something that gave a value."""
    rows: Bools = np.isnan(values)
    rows[rows] = ~column.take(rows).each(means_nothing, np.bool_)
    return rows


def shortened(column: Column) -> Column:
    """A column of text, cut to the length that a job can store."""
    if not column.matches(f"^.{{{_LONGEST_NAME}}}.").any():
        return column
    return column.replaced(f"^(.{{{_LONGEST_NAME - 1}}})..+", r"\1…")


def supplier_names(column: Column) -> Column:
    """The column with each supplier under its commonest spelling."""
    counts = np.bincount(column.codes, minlength=len(column.texts))
    keys = [name_key(text) for text in column.texts]
    spellings: dict[str, str] = {}
    for code in np.argsort(-counts, kind="stable"):
        spellings.setdefault(keys[code], column.texts[code])
    return shortened(column.respelled([spellings[key] for key in keys]))


def _written(column: Column, texts: Iterable[str]) -> list[str]:
    return [text for text in texts if text not in column.typed]


def _decimal_mark(reading: Reading, column: Column, counts: bool) -> DecimalMark:
    """The mark for cells such as 1,234: from the user, the column, or the file's other numbers."""
    texts = _written(column, column.texts)
    doubtful = next(filter(is_ambiguous, texts), None)
    if reading.options.decimal or doubtful is None:
        return reading.options.decimal or "."
    marks = decimal_marks(texts)
    if not marks:
        for field in reading.layout.fields:
            if field.contents in ("number", "duration"):
                other = reading[field.name]
                marks |= decimal_marks(_written(other, other.sample))
    if len(marks) == 1:
        return marks.pop()

    def meaning(mark: DecimalMark) -> str:
        value = parse_number(doubtful, mark)
        return f"{value:.15g}" if np.isfinite(value) else f"{mark!r} marks the decimals"

    where = f"{quoted(doubtful)} under {quoted(column.name)}"
    likely: DecimalMark | None = None
    if counts and any(text.isdecimal() for text in texts):
        likely = "," if "." in doubtful else "."
    elif "£" in doubtful or doubtful.startswith("$"):
        likely = "."
    elif reading.table.grid.separator == ",":
        # Where a comma marks decimals, programs separate cells with something else.
        likely = "."
    if marks or likely is None:
        raise AmbiguityError(
            f"Which number is {where}? The file does not show which mark is the decimal one.",
            "decimal",
            {".": meaning("."), ",": meaning(",")},
        )
    reading.warnings.append(
        f"{where} is read as {meaning(likely)}. If that is wrong, choose the decimal mark."
    )
    return likely


def _time_unit(reading: Reading, column: Column) -> TimeUnit:
    """The unit of the cells that give none."""
    told, headed = reading.options.lead_time_unit, unit_of_heading(column.name)
    timed = [
        f.name for f in reading.layout.fields if f.contents == "duration" and f.name in reading
    ]
    # Beside a column that gives no unit, the user's answer is about that column.
    if headed and not all(unit_of_heading(reading[field].name) for field in timed):
        return headed
    if unit := told or headed:
        return unit
    units = {text: unit_of_cell(text) for text in column.texts if parse_days(text) > 0}
    bare = next((text for text, unit in units.items() if unit is None), None)
    if bare is None:
        return "days"
    if set(units.values()) - {None, "days"}:
        raise AmbiguityError(
            f"What is the unit of {quoted(bare)} under {quoted(column.name)}? Other cells there "
            "give theirs, and not all are in days.",
            "lead_time_unit",
            {"days": "calendar days", "working-days": "working days", "weeks": "weeks"},
        )
    reading.warnings.append(
        f"{quoted(column.name)} gives no unit, so its numbers are read as calendar days. "
        "If they are weeks or working days, choose the lead time unit."
    )
    return "days"
