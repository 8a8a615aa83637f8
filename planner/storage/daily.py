"""The desk as it is stored, with the jobs' orders read into the history once a day.

Otherwise each receipt would change the history, and so every job's plan.
"""

import zlib
from base64 import b64decode, b64encode
from datetime import date
from functools import lru_cache

from planner.desk.desk import Desk
from planner.desk.model import Topic
from planner.desk.recorded import recorded_orders
from planner.project import StoredHistory
from planner.storage.store import Snapshot, Store

RECORDED_KEY = "recorded orders"


def desk_of(store: Store, snapshot: Snapshot, today: date, *, keep: bool = True) -> Desk:
    """The snapshot as a desk, with the order book in its history as it stood this morning.

    The first call of a day stores that part of the history as a note, unless `keep` is false.
    """
    if not any(Topic.HISTORY in saved.content.link.shares for saved in snapshot.jobs.values()):
        return snapshot.desk(today)
    try:
        recorded = _of_today(store.recall(RECORDED_KEY) or "", today)
    except (ValueError, zlib.error):  # The note is missing, old or damaged.
        everything = store.snapshot(snapshot, closed=True).desk(today)
        fresh = recorded_orders(everything.settings, everything.book, everything.jobs, today)
        note = f"{today} {b64encode(fresh.packed).decode() if fresh else ''}"
        if keep:
            store.remember(RECORDED_KEY, note)
        recorded = _of_today(note, today)
    return snapshot.desk(today, recorded)


def _of_today(note: str, today: date) -> StoredHistory | None:
    """The recorded orders in a note. Raises ValueError if the note is not today's."""
    day, _, packed = note.partition(" ")
    # A colleague further east may have begun tomorrow already.
    if not 0 <= (date.fromisoformat(day) - today).days <= 1:
        raise ValueError(day)
    return _unpacked(packed) if packed else None


def read_orders_again(store: Store) -> None:
    """Have the next `desk_of` read the order book into the history afresh."""
    store.remember(RECORDED_KEY, "")


@lru_cache(maxsize=16)
def _unpacked(packed: str) -> StoredHistory:
    return StoredHistory.unpack(b64decode(packed))
