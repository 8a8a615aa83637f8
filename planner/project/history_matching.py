"""Which lines of two histories are the same order line.

Lines match by order number and part or, where either has no number, by supplier, part, order date
and quantity. An order can hold one part several times, so the closest likenesses are paired first.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from planner.arrays import Bools, Ints
from planner.history import coded

UNMATCHED = -1

# An order is entered within days of being sent. Further apart, one number is a second call-off.
SAME_ORDER_DAYS = 14

_LIKENESSES: tuple[list[str], ...] = (
    ["ordered", "quantity", "quoted_days", "days", "is_open"],
    ["ordered", "quantity", "days", "is_open"],
    ["ordered", "quantity", "latest_quoted_days"],
    ["ordered", "quoted_days"],
    ["ordered", "quantity"],
    ["ordered"],
    [],
)
_NAMES = ("order_number", "supplier", "part")


def matches(old: pd.DataFrame, new: pd.DataFrame) -> Ints:
    """For each new line, the position of the same line among the old, or UNMATCHED."""
    both = pd.concat([old, new], ignore_index=True)
    both["order_number"] = both["order_number"].str.lstrip("0")  # Excel drops them.
    is_new = np.arange(len(both)) >= len(old)
    known = both.notna() & (both != "")
    # A column that one of the two lacks cannot tell lines apart.
    usable = set(known.columns[known[is_new].any() & known[~is_new].any()])
    lines = both.assign(**{name: coded(both[name])[0] for name in _NAMES})
    numbered, dated = known["order_number"].to_numpy(), known["ordered"].to_numpy()

    partner = np.full(len(lines), UNMATCHED)
    for among, columns in _passes(numbered, dated, is_new):
        keys = [column for column in columns if column in usable]
        free = among & (partner == UNMATCHED)
        if (free & is_new).any() and (free & ~is_new).any():
            olds, news = _paired(lines.loc[free, keys], is_new[free])
            same = _could_be_one(lines.iloc[olds], lines.iloc[news])
            partner[olds[same]], partner[news[same]] = news[same], olds[same]
    bare = ~numbered & ~dated
    olds, news = _repeated(lines[bare], is_new[bare])
    partner[news] = olds
    return partner[is_new]


def _passes(numbered: Bools, dated: Bools, is_new: Bools) -> Iterator[tuple[Bools, list[str]]]:
    """The lines to compare and the columns in which they must agree, strictest first."""
    for likeness in _LIKENESSES:
        yield numbered, ["order_number", "part", "supplier", *likeness]
    yield numbered, ["order_number", "part"]
    for likeness in _LIKENESSES:
        if "quantity" in likeness:
            # Two lines that both have a number never meet here.
            for side in (is_new, ~is_new):
                yield dated & ~(numbered & side), ["supplier", "part", *likeness]


def _paired(keys: pd.DataFrame, is_new: Bools) -> tuple[Ints, Ints]:
    """Among lines with equal keys, the first old with the first new, and so on."""
    group = keys.groupby(list(keys), dropna=False, sort=False).ngroup()
    turn = group.groupby([group, is_new]).cumcount()
    table = pd.DataFrame({"group": group, "turn": turn, "line": keys.index})
    pairs = table[~is_new].merge(table[is_new], on=["group", "turn"])
    return pairs["line_x"].to_numpy(np.int64), pairs["line_y"].to_numpy(np.int64)


def _could_be_one(old: pd.DataFrame, new: pd.DataFrame) -> Bools:
    """False for another call-off of the order, or another delivery on its schedule."""
    old, new = old.reset_index(), new.reset_index()
    shift = (new["ordered"] - old["ordered"]).dt.days.fillna(0)
    waited, promise = new["days"] + shift, new["quoted_days"] + shift
    other_outcome = (waited > old["days"]) | (~new["is_open"] & (waited != old["days"]))
    other_promise = (abs(promise - old["quoted_days"]) > 0) & (promise != old["latest_quoted_days"])
    other_delivery = ~old["is_open"] & other_outcome & other_promise
    return np.asarray((shift.abs() <= SAME_ORDER_DAYS) & ~other_delivery, dtype=bool)


def _repeated(lines: pd.DataFrame, is_new: Bools) -> tuple[Ints, Ints]:
    """Lines with neither date nor number match only where one file repeats the other, in order."""
    columns = ["supplier", "part", "quoted_days", "days", "is_open"]
    codes = lines.groupby(columns, dropna=False).ngroup()
    olds, news = codes[~is_new], codes[is_new]
    if len(olds) < len(news):
        return _run_within(olds, news)
    return _run_within(news, olds)[::-1]


def _run_within(short: "pd.Series[int]", long: "pd.Series[int]") -> tuple[Ints, Ints]:
    """The lines of `short` and those of `long` that repeat all of it, if any do."""
    # As text, the search for a run is quick however often its start recurs.
    run, text = ("," + "".join(f"{code}," for code in side) for side in (short, long))
    if (found := text.find(run)) < 0:
        return np.empty(0, np.int64), np.empty(0, np.int64)
    start = text.count(",", 0, found)
    return short.index.to_numpy(), long.index[start : start + len(short)].to_numpy()
