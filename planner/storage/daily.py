"""The office as it is stored, with the jobs' orders read into the history once a day.

Otherwise each receipt would change the history, and so every job's plan.
"""

from base64 import b64decode, b64encode
from datetime import date
from functools import lru_cache

from planner.desk.model import Topic
from planner.desk.office import Office
from planner.desk.recorded import recorded_orders
from planner.project import StoredHistory
from planner.storage.store import Books, Store

_KEY = "recorded orders"


def office_of(store: Store, books: Books, today: date, *, keep: bool = True) -> Office:
    """Without `keep`, nothing is written."""
    entries = {job: saved.content for job, saved in books.jobs.items()}
    if not any(Topic.HISTORY in entry.link.shares for entry in entries.values()):
        return Office(books.desk.content, entries, today)
    day, _, packed = (store.recall(_KEY) or "").partition(" ")
    # A colleague further east may have begun tomorrow already.
    if not (day and 0 <= (date.fromisoformat(day) - today).days <= 1):
        everything = (saved.content for saved in store.books(books, closed=True).jobs.values())
        recorded = recorded_orders(books.desk.content, everything, today)
        packed = b64encode(recorded.packed).decode() if recorded else ""
        if keep:
            store.remember(_KEY, f"{today} {packed}")
    return Office(books.desk.content, entries, today, _unpacked(packed) if packed else None)


def read_orders_again(store: Store) -> None:
    store.remember(_KEY, "")


@lru_cache(maxsize=16)
def _unpacked(packed: str) -> StoredHistory:
    return StoredHistory.unpack(b64decode(packed))
