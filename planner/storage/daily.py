"""The office as it is stored, with the jobs' orders read into the history once a day.

Otherwise each receipt would change the history, and so every job's plan.
"""

import zlib
from base64 import b64decode, b64encode
from datetime import date
from functools import lru_cache

from planner.desk.model import Topic
from planner.desk.office import Office
from planner.desk.recorded import recorded_orders
from planner.project import StoredHistory
from planner.storage.store import Books, Store

RECORDED_KEY = "recorded orders"


def office_of(store: Store, books: Books, today: date, *, keep: bool = True) -> Office:
    """Without `keep`, nothing is written."""
    if not any(Topic.HISTORY in saved.content.link.shares for saved in books.jobs.values()):
        return books.office(today)
    try:
        recorded = _of_today(store.recall(RECORDED_KEY) or "", today)
    except (ValueError, zlib.error):  # The note is missing, old or damaged.
        everything = store.books(books, closed=True).office(today)
        fresh = recorded_orders(everything.desk, everything.book, everything.entries, today)
        note = f"{today} {b64encode(fresh.packed).decode() if fresh else ''}"
        if keep:
            store.remember(RECORDED_KEY, note)
        recorded = _of_today(note, today)
    return books.office(today, recorded)


def _of_today(note: str, today: date) -> StoredHistory | None:
    day, _, packed = note.partition(" ")
    # A colleague further east may have begun tomorrow already.
    if not 0 <= (date.fromisoformat(day) - today).days <= 1:
        raise ValueError(day)
    return _unpacked(packed) if packed else None


def read_orders_again(store: Store) -> None:
    store.remember(RECORDED_KEY, "")


@lru_cache(maxsize=16)
def _unpacked(packed: str) -> StoredHistory:
    return StoredHistory.unpack(b64decode(packed))
