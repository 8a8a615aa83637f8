"""Adding a later export to a history, so that each order line counts once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np
import pandas as pd

from planner.arrays import Bools, Ints
from planner.errors import InputError
from planner.history import ORDER_COLUMNS, Export, History, overwritten_promises
from planner.limits import MAX_HISTORY_ROWS
from planner.project.reconciling import CALL_OFF_DAYS, HISTORIES, UNMATCHED, Matching, reconcile


@dataclass(frozen=True, eq=False)
class Merge:
    """Two histories as one, with counts of what the new one's lines did.

    Attributes:
        history: The old history itself, if nothing was added or changed.
        ignored_rows: The dropped lines, which keep their row numbers.
        added: Lines that were not known.
        closed: Open lines that have now arrived.
        cancelled: Open lines that will never arrive, and have left the history.
        changed: Other known lines with news: a longer wait, a new promise or a correction.
        unchanged: Known lines with no news.
        promises_kept: Known lines whose first promise the new export has overwritten.
        unseen_open: Open lines that the new export lacks. They count as far as they had waited.
    """

    history: History
    ignored_rows: tuple[int, ...]
    added: int
    closed: int
    cancelled: int
    changed: int
    unchanged: int
    promises_kept: int
    unseen_open: int


def merge_histories(
    old: History, new: History, ignored_rows: Sequence[int] = (), today: date | None = None
) -> Merge:
    """Add the export `new` to the history `old`. Adding the same export again changes nothing.

    `ignored_rows` are the rows of `old` that the buyer has dropped.
    """
    old = _not_after(today, old) if today else old
    known, fresh = old.orders.reset_index(drop=True), new.orders.reset_index(drop=True)
    matching = reconcile(known, fresh, HISTORIES)
    lumped = _lumped(known, fresh, matching)
    fresh, positions = fresh[~lumped], matching.partners[~lumped]
    matched = positions != UNMATCHED
    if (total := len(known) + (~matched).sum()) > MAX_HISTORY_ROWS:
        raise InputError(
            f"Together the histories have {total:,} order lines, past the limit of "
            f"{MAX_HISTORY_ROWS:,}. Replace the history with an export of recent years."
        )
    before = known.iloc[positions[matched]]
    news = _from_the_same_day(fresh[matched].set_axis(before.index), before)
    after = _updated(before, news, stale=bool(old.as_of and new.as_of and new.as_of < old.as_of))
    differs = ((after != before) & (after.notna() | before.notna())).any(axis=1)
    closed = before["is_open"] & ~after["is_open"]
    unseen = known[known["is_open"] & ~known.index.isin(before.index)]
    cancelled = _cancelled(unseen, new) if isinstance(new, Export) else unseen.index[:0]
    kept = pd.concat([known.drop(index=after.index.union(cancelled)), after]).sort_index()

    history = old
    if differs.any() or len(cancelled) or not matched.all():
        last_row = known["row"].to_numpy().max(initial=1)
        added = fresh[~matched].assign(row=last_row + 1 + np.arange((~matched).sum()))
        orders = pd.concat([kept, added], ignore_index=True).astype(ORDER_COLUMNS)
        # The warning about overwritten promises is about all the lines, and the others the file.
        warnings = [text for text in new.warnings if text != overwritten_promises(fresh)]
        warnings += filter(None, [overwritten_promises(orders)])
        as_of = max(filter(None, (old.as_of, new.as_of)), default=None)
        history = History(orders, new.left_out, new.merged, warnings, as_of)
    return Merge(
        history,
        ignored_rows=tuple(sorted(kept["row"][kept["row"].isin(ignored_rows)].tolist())),
        added=int((~matched).sum()),
        closed=int(closed.sum()),
        cancelled=len(cancelled),
        changed=int((differs & ~closed).sum()),
        unchanged=int((~differs).sum() + lumped.sum()),
        promises_kept=int((abs(news["quoted_days"] - after["quoted_days"]) > 0).sum()),
        unseen_open=len(unseen) - len(cancelled),
    )


def matches(old: pd.DataFrame, new: pd.DataFrame) -> Ints:
    """For each new line, the position of the same line among the old, or UNMATCHED."""
    return reconcile(old, new, HISTORIES).partners


def _lumped(known: pd.DataFrame, fresh: pd.DataFrame, matching: Matching) -> Bools:
    """The new lines that only add up several known ones, and have no later news of them."""

    def totals(lines: pd.DataFrame, groups: Ints) -> pd.DataFrame:
        grouped = lines[groups != UNMATCHED].groupby(groups[groups != UNMATCHED])
        found: pd.DataFrame = grouped.agg({"quantity": "sum", "ordered": "min", "is_open": "any"})
        return found.assign(lines=grouped.size())

    ours = totals(known, matching.old_groups)
    theirs = totals(fresh, matching.new_groups).reindex(ours.index)
    same = (theirs["quantity"] > 0) & np.isclose(ours["quantity"], theirs["quantity"])
    same &= (ours["ordered"] - theirs["ordered"]).dt.days.abs() <= CALL_OFF_DAYS
    same &= (ours["lines"] > theirs["lines"]) & (theirs["is_open"] | ~ours["is_open"])
    return np.isin(matching.new_groups, ours.index[same])


def _not_after(today: date, history: History) -> History:
    """The history without what it dates after today, if its own date is in the future.

    An earlier release could take a mistyped year for the export's date.
    """
    orders, limit = history.orders, pd.Timestamp(today)
    if not history.as_of or history.as_of <= today + timedelta(days=1):
        return history
    ended = orders["ordered"] + pd.to_timedelta(orders["days"].where(~orders["is_open"], 0), "D")
    orders, ended = orders[~(ended > limit)], ended[ended <= limit]
    last = ended.max() if len(ended) else limit
    waited = (last - orders["ordered"]).dt.days.where(orders["is_open"]).fillna(orders["days"])
    return replace(history, orders=orders.assign(days=waited.astype("int64")), as_of=last.date())


def _cancelled(waiting: pd.DataFrame, export: Export) -> pd.Index:
    """The open lines that the export cancels.

    A cancelled row with another promise is another release, and cancels nothing.
    """
    last_seen = waiting["ordered"] + pd.to_timedelta(waiting["days"], unit="D")
    # A line that was open after the export's day has been reinstated.
    waiting = waiting[~(last_seen > pd.Timestamp(export.as_of or date.max))]
    rows = export.cancelled
    if rows.empty or waiting.empty:
        return waiting.index[:0]
    positions = matches(waiting, rows)
    lines = waiting.iloc[positions[positions != UNMATCHED]]
    news = _from_the_same_day(rows[positions != UNMATCHED].set_axis(lines.index), lines)
    promises = ("quoted_days", "latest_quoted_days")
    differ = [abs(lines[ours] - news[theirs]) > 0 for ours in promises for theirs in promises]
    same: pd.Index = lines.index[~np.all(differ, axis=0)]
    return same


def _from_the_same_day(news: pd.DataFrame, known: pd.DataFrame) -> pd.DataFrame:
    """The new lines with their days counted from the known lines' order dates."""
    shift = (news["ordered"] - known["ordered"]).dt.days.fillna(0)
    return news.assign(
        days=(news["days"] + shift).clip(lower=0),
        quoted_days=news["quoted_days"] + shift,
        latest_quoted_days=news["latest_quoted_days"] + shift,
    )


def _updated(known: pd.DataFrame, news: pd.DataFrame, stale: bool) -> pd.DataFrame:
    """The known lines, updated from the export. A `stale` (older) export only fills gaps."""
    newer, older = (known, news) if stale else (news, known)
    waited_on = known["is_open"] & (news["days"] > known["days"])
    received = ~news["is_open"] & (known["is_open"] | (not stale))
    # An export knows the first promise better if it is older, or has a column for it.
    has_first = stale | (news["quoted_days"] < news["latest_quoted_days"])
    is_first = known["quoted_days"].isna() | (
        has_first & (news["quoted_days"] < known["quoted_days"])
    )
    names = ("supplier", "part", "order_number", "line")
    return known.assign(
        **{name: known[name].mask(known[name] == "", news[name]) for name in names},
        ordered=known["ordered"].fillna(news["ordered"]),
        days=known["days"].mask(waited_on | received, news["days"]),
        is_open=known["is_open"] & news["is_open"],
        quoted_days=known["quoted_days"].mask(is_first, news["quoted_days"]),
        latest_quoted_days=newer["latest_quoted_days"].fillna(older["latest_quoted_days"]),
        quantity=newer["quantity"].fillna(older["quantity"]),
    )
