"""Calendar downloads."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta

import icalendar


@dataclass(frozen=True)
class Reminder:
    """An all-day event. Importing one with a known `identity` updates the earlier copy."""

    identity: str
    day: date
    title: str
    details: str


def calendar_bytes(reminders: Iterable[Reminder], today: date) -> bytes:
    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//Kit Planner//EN")
    calendar.add("version", "2.0")
    for reminder in reminders:
        event = icalendar.Event()
        event.add("uid", hashlib.sha256(reminder.identity.encode()).hexdigest()[:32])
        event.add("dtstamp", datetime.combine(today, time(), UTC))
        event.add("dtstart", reminder.day)
        event.add("dtend", reminder.day + timedelta(days=1))
        event.add("summary", reminder.title)
        event.add("description", reminder.details)
        event.add("transp", "TRANSPARENT")
        calendar.add_component(event)
    return bytes(calendar.to_ical())
