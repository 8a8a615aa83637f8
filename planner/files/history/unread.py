"""Warnings about a history's columns: those that are unread, or may be misread."""

import re

from planner.files.columns.layout import heading_words
from planner.files.columns.reading import Reading
from planner.files.columns.unread import warn_of_unread
from planner.files.history.layout import is_delivery_date
from planner.files.messages import quoted

_OF_PAYMENT = re.compile(
    r"pay(ment)? ?(terms|method)|^terms( code)?$|invoice|zahlungsbed|amount due"
)


def set_aside_payment_date(reading: Reading) -> None:
    """Stop reading a bare "Due date" as a promise where it is an invoice's.

    Beside payment terms, it is the invoice's if the file has another promise. With no other, it is
    kept, with a warning.
    """
    cue = next((h for h in reading.table.headings if _OF_PAYMENT.search(heading_words(h))), None)
    promises = [field for field in ("promised", "latest_promised") if field in reading]
    for field in promises if cue else ():
        heading = reading.match[field]
        is_due = re.fullmatch(r"(date )?due( date)?", heading_words(heading))
        if not is_due or field in reading.options.columns:
            continue
        beside = f"Beside {quoted(cue or '')}, {quoted(heading)}"
        if len(promises) == 1:
            note = f"{beside} may be the day of payment. If so, set that column to Not used."
        else:
            note = f"{beside} is taken for the day of payment. If it is a promise, pick it as one."
            del reading.match[field]
            reading.consulted[heading] = ""
            reading.match.setdefault("promised", reading.match.pop("latest_promised", ""))
        reading.warnings.append(note)
        return


def warn_of_columns(reading: Reading) -> None:
    """Warn of a bare "Delivery date" that is read as the receipt, and of unread columns."""
    heading = reading["received"].name
    if is_delivery_date(heading) and "received" not in reading.options.columns:
        reading.warnings.append(
            f"{quoted(heading)} is read as the day on which the goods arrived. If it is only a "
            "plan, pick another column for the receipt date."
        )
    warn_of_unread(reading)
