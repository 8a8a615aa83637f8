"""Calendar downloads."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta

import icalendar

# A revision's number is the seconds since then, which fit RFC 5545's integers until 2094.
_EPOCH = datetime(2026, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class Reminder:
    """An all-day event. Importing one with a known `identity` updates the earlier copy."""

    identity: str
    day: date
    title: str
    details: str
    cancelled: bool = False


def calendar_bytes(reminders: Iterable[Reminder], now: datetime) -> bytes:
    """The reminders as an iCalendar file.

    A later download has a higher SEQUENCE, without which calendars keep their old copy.
    """
    now = now.astimezone(UTC).replace(microsecond=0)
    sequence = min(max(int((now - _EPOCH).total_seconds()), 0), 2**31 - 1)
    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//Kit Planner//EN")
    calendar.add("version", "2.0")
    for reminder in reminders:
        event = icalendar.Event()
        event.add("uid", hashlib.sha256(reminder.identity.encode()).hexdigest()[:32])
        event.add("dtstamp", now)
        event.add("sequence", sequence)
        event.add("dtstart", reminder.day)
        event.add("dtend", reminder.day + timedelta(days=1))
        event.add("summary", _plain(reminder.title))
        event.add("description", _plain(reminder.details))
        event.add("status", "CANCELLED" if reminder.cancelled else "CONFIRMED")
        event.add("transp", "TRANSPARENT")
        calendar.add_component(event)
    return bytes(calendar.to_ical())


def _plain(text: str) -> str:
    """The text without control characters, of which a calendar allows only tabs and line ends."""
    # icalendar writes a backslash before an N as a line end. An unseen word joiner parts them.
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f]", " ", text).replace("\\N", "\\\u2060N")
