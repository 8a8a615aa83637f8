"""Which of a report's order lines are ones that we already have. Every import goes through here.

An order is known by its number, and a line by its order and line number, whatever its part is
called. Without line numbers, an order's lines of one part are paired by likeness. Part, supplier
and date are evidence only where an order has no number. An order's total of a part is then
compared too, because the ERP may have split it into other lines.

Both sides are tables with the columns `order_number`, `line`, `supplier`, `part`, `ordered`,
`quantity`, `is_open`, and those that their `Rules` name. It works on a million rows at once.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from planner.arrays import Bools, Ints
from planner.history import coded, group_codes
from planner.names import name_key, number_key

UNMATCHED = -1
# An order is entered in the ERP within so many days of being sent.
ENTERED_WITHIN_DAYS = 7
# In a history, lines of one number that are further apart than this are separate call-offs.
CALL_OFF_DAYS = 14
# Pairing by the nearest date is repeated for lines that lost theirs to a nearer one.
_NEAREST_ROUNDS = 5


class Likeness(NamedTuple):
    """One way to pair order lines.

    Lines are alike if they agree in the columns `equal`. Among those, the two that are closest in
    the column `nearest` are paired.
    """

    equal: tuple[str, ...]
    nearest: str = ""


@dataclass(frozen=True)
class Rules:
    """How lines are paired in one kind of comparison: of histories, or of open orders.

    Attributes:
        likenesses: The ways of pairing lines, the closest first.
        could_be_one: Which of these pairs of old and new lines are possible at all.
        recorded_by_hand: An old order with no number may be a few days or pieces off the ERP's.
    """

    likenesses: tuple[Likeness, ...]
    could_be_one: Callable[[pd.DataFrame, pd.DataFrame], Bools]
    recorded_by_hand: bool


@dataclass(frozen=True, eq=False)
class Matching:
    """Which lines of a new list are which lines of an old one.

    Attributes:
        partners: For each new line, the position of the same line among the old, or UNMATCHED.
        new_groups: Equal for new lines of one order and part, whose total is to be compared.
        old_groups: The group that each old line belongs with, or UNMATCHED.
    """

    partners: Ints
    new_groups: Ints
    old_groups: Ints


def _same_delivery(old: pd.DataFrame, new: pd.DataFrame) -> Bools:
    """For each pair of lines, whether they can be one delivery.

    They cannot if one is another call-off of the order, or another delivery on its schedule.
    """
    old, new = old.reset_index(), new.reset_index()
    shift = (new["ordered"] - old["ordered"]).dt.days.fillna(0)
    waited, promise = new["days"] + shift, new["quoted_days"] + shift
    other_outcome = (waited > old["days"]) | (~new["is_open"] & (waited != old["days"]))
    other_promise = (abs(promise - old["quoted_days"]) > 0) & (promise != old["latest_quoted_days"])
    other_delivery = ~old["is_open"] & other_outcome & other_promise
    return np.asarray((shift.abs() <= CALL_OFF_DAYS) & ~other_delivery, dtype=bool)


# For two tables of `History.orders`.
HISTORIES = Rules(
    (
        Likeness(("ordered", "quantity", "quoted_days", "days", "is_open")),
        Likeness(("ordered", "quantity", "days", "is_open")),
        Likeness(("ordered", "quantity", "latest_quoted_days")),
        Likeness(("ordered", "quoted_days")),
        Likeness(("ordered", "quantity")),
        Likeness(("ordered",)),
        Likeness(()),
    ),
    _same_delivery,
    recorded_by_hand=False,
)
# For the order book against an open-order report. `promise` is the day number of the latest.
OPEN_ORDERS = Rules(
    (
        Likeness(("is_open", "quantity", "promise")),
        Likeness(("is_open", "promise")),
        Likeness(("quantity", "promise")),
        Likeness(("is_open", "quantity"), "promise"),
        Likeness(("quantity",), "promise"),
        Likeness(("is_open",), "promise"),
        Likeness((), "promise"),
    ),
    lambda old, _: np.ones(len(old), dtype=bool),
    recorded_by_hand=True,
)


def reconcile(old: pd.DataFrame, new: pd.DataFrame, rules: Rules) -> Matching:
    """Find which of the `new` lines are which of the `old`, by the surest evidence first."""
    pairing = _Pairing(old, new, rules)
    pairing.by_numbers()
    pairing.by_evidence()
    pairing.by_totals()
    pairing.by_repetition()
    return pairing.result()


class _Pairing:
    """A matching in progress. Each `by_` step pairs some of the lines that are still free.

    It holds the old lines and then the new in one table, with their names as codes.
    """

    def __init__(self, old: pd.DataFrame, new: pd.DataFrame, rules: Rules) -> None:
        both = pd.concat([old, new], ignore_index=True)
        self.rules, self.is_new = rules, np.arange(len(both)) >= len(old)
        known = both.notna() & (both != "")
        self.has = {name: known[name].to_numpy() for name in known}
        # A column that one of the two lacks cannot tell lines apart.
        self.usable = {x for x, has in self.has.items() if self._on_both_sides(has)} | {"link"}
        codes = {
            name: coded(both[name], number_key)[0] for name in ("order_number", "line", "part")
        }
        self.lines = both.assign(**codes, supplier=coded(both["supplier"], name_key)[0])
        self.numbered = self.has["order_number"]
        unnumbered = (
            both["ordered"].where(~self.numbered),
            self.lines["supplier"] * ~self.numbered,
        )
        self.total_of = group_codes(codes["order_number"], codes["part"], *unnumbered)
        self.partner = np.full(len(both), UNMATCHED)

    def by_numbers(self) -> None:
        """Pair lines of one order number: by line number, and then by part."""
        numbers = self.lines["order_number"].to_numpy()
        common = np.intersect1d(numbers[self.is_new], numbers[~self.is_new])
        among = self.numbered & np.isin(numbers, common)
        for keys in (("part", "supplier"), ("part",), ()):
            self._by_likeness(among & self.has["line"], "order_number", "line", *keys)
        for keys in (("part", "supplier"), ("part",)):
            for some in self._not_both(self.has["line"]):
                self._by_likeness(among & some, "order_number", *keys)

    def by_evidence(self) -> None:
        """Where a side has no order number, pair by supplier, part, date and quantity."""
        if "ordered" not in self.usable:
            return
        for equal, nearest in self.rules.likenesses:
            for some in self._not_both(self.numbered) if "quantity" in equal else ():
                likeness = Likeness(("supplier", "part", "ordered", *equal), nearest)
                self._pair(self.has["ordered"] & some, likeness)

    def by_totals(self) -> None:
        """Link an order that has no number to one that has, by its whole quantity of a part."""
        by_hand = self.rules.recorded_by_hand
        if not (by_hand or (self.numbered.any() and not self.numbered.all())):
            return
        whole = self.lines.assign(
            is_new=self.is_new,
            numbered=self.numbered,
            named=self.has["supplier"],
            paired=self.partner != UNMATCHED,
            day=self.lines["ordered"].to_numpy().astype("datetime64[D]").astype(np.float64),
        ).assign(day=lambda x: x["day"].where(self.has["ordered"]))
        grouped = whole.groupby(2 * self.total_of + self.is_new)
        firsts = ("supplier", "part", "is_new", "numbered", "named")
        how = {"day": "min", "quantity": "sum", "paired": "any", "is_open": "any"}
        totals = grouped.agg(dict.fromkeys(firsts, "first") | how)
        dated = "ordered" in self.usable
        free = ~totals["paired"] & (totals["day"].notna() if dated else totals["is_open"] & by_hand)
        links = pd.Series(UNMATCHED, totals.index)
        for keys in (["supplier", "quantity"], ["quantity"], ["supplier"], [])[
            : 4 if by_hand else 1
        ]:
            for among in _linkable(totals, keys, by_hand):
                some = totals[among & free & (links == UNMATCHED)]
                columns = [name for name in ("part", *keys) if name in self.usable]
                days = ENTERED_WITHIN_DAYS * by_hand
                olds, news = _paired(some, some["is_new"].to_numpy(), columns, "day" * dated, days)
                found = pd.Series(np.tile(news, 2), np.append(olds, news))
                links = links.mask(links.index.isin(found.index), found).astype(np.int64)
        self.lines["link"] = links.reindex(2 * self.total_of + self.is_new).to_numpy()
        self._by_likeness(self.lines["link"].to_numpy() != UNMATCHED, "link")

    def by_repetition(self) -> None:
        """Pair lines with neither date nor number, where one file repeats the other in order."""
        bare = ~self.numbered & ~self.has["ordered"]
        if self.rules.recorded_by_hand or not self._on_both_sides(bare):
            return
        columns = ["supplier", "part", "quoted_days", "days", "is_open"]
        codes = self.lines[bare].groupby(columns, dropna=False).ngroup()
        olds, news = codes[~self.is_new[bare]], codes[self.is_new[bare]]
        found = _run_within(olds, news) if len(olds) < len(news) else _run_within(news, olds)[::-1]
        self.partner[found[0]], self.partner[found[1]] = found[1], found[0]

    def result(self) -> Matching:
        """The pairs, and the groups of lines whose totals are to be compared.

        An old line goes in its partner's group or, having none, with its own order's lines of that
        part.
        """
        is_new, partner, total_of = self.is_new, self.partner, self.total_of
        goes_with = np.full(total_of.max(initial=0) + 1, UNMATCHED)
        goes_with[total_of[is_new & self.numbered]] = total_of[is_new & self.numbered]
        paired = ~is_new & (partner != UNMATCHED)
        unclaimed = paired & (goes_with[total_of] == UNMATCHED)
        goes_with[total_of[unclaimed]] = total_of[partner[unclaimed]]
        old_groups = np.where(paired, total_of[partner], goes_with[total_of])
        return Matching(partner[is_new], total_of[is_new], old_groups[~is_new])

    def _by_likeness(self, among: Bools, *keys: str) -> None:
        for equal, nearest in self.rules.likenesses:
            self._pair(among, Likeness((*keys, *equal), nearest))

    def _pair(self, among: Bools, likeness: Likeness) -> None:
        free = among & (self.partner == UNMATCHED)
        if not self._on_both_sides(free):
            return
        keys = [name for name in dict.fromkeys(likeness.equal) if name in self.usable]
        nearest = likeness.nearest if likeness.nearest in self.usable else ""
        lines = self.lines.loc[free, [*keys, *[nearest] * bool(nearest)]]
        olds, news = _paired(lines, self.is_new[free], keys, nearest, None)
        same = self.rules.could_be_one(self.lines.iloc[olds], self.lines.iloc[news])
        self.partner[olds[same]], self.partner[news[same]] = news[same], olds[same]

    def _not_both(self, marked: Bools) -> list[Bools]:
        """Sets of lines within which no marked old line meets a marked new one."""
        if not self._on_both_sides(marked):
            return [np.ones_like(marked)]
        return [~(marked & side) for side in (self.is_new, ~self.is_new)]

    def _on_both_sides(self, marked: Bools) -> bool:
        return bool(marked[self.is_new].any() and marked[~self.is_new].any())


def _linkable(totals: pd.DataFrame, keys: list[str], by_hand: bool) -> Iterator["pd.Series[bool]"]:
    """Sets of orders in which no two numbers meet, nor two suppliers unless those are compared."""
    is_new, numbered, named = totals["is_new"], totals["numbered"], totals["named"]
    for side in (is_new, ~is_new):
        among = ~(numbered & side) if by_hand else numbered != side
        if "supplier" in keys:
            yield among
        else:
            yield from (among & ~(named & each) for each in (is_new, ~is_new))


def _paired(
    lines: pd.DataFrame, is_new: Bools, keys: list[str], nearest: str, within: float | None
) -> tuple[Ints, Ints]:
    """Pair old and new lines that agree in `keys`, and give their labels.

    Those closest in the column `nearest` go together. The rest are paired in turn, unless `within`
    limits how far apart a pair may be.
    """
    nothing = np.empty(0, np.int64), np.empty(0, np.int64)
    if is_new.all() or not is_new.any():
        return nothing
    group = group_codes(np.zeros(len(lines)), *(lines[key] for key in keys))
    if not np.isin(group[is_new], group[~is_new]).any():
        return nothing
    table = pd.DataFrame({"group": group, "line": lines.index, "is_new": is_new})
    pairs = []
    if nearest:
        table["at"] = lines[nearest].to_numpy()
        # Lines of the same day are all paired at once.
        pairs.append(_in_turn(table.dropna(), ["group", "at"]))
        for _ in range(_NEAREST_ROUNDS):
            table = table[~table["line"].isin(pairs[-1].to_numpy().ravel())]
            pairs.append(_nearest(table.dropna(), within))
            if pairs[-1].empty:
                break
        table = table[~table["line"].isin(pairs[-1].to_numpy().ravel())]
    if within is None or not nearest:
        pairs.append(_in_turn(table, ["group"]))
    found = pd.concat(pairs).to_numpy(np.int64)
    return found[:, 0], found[:, 1]


def _in_turn(table: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Pair lines with equal keys in order: the first old with the first new, and so on."""
    table = table.assign(turn=table.groupby([*keys, "is_new"]).cumcount())
    pairs = table[~table["is_new"]].merge(table[table["is_new"]], on=[*keys, "turn"])
    return pairs[["line_x", "line_y"]]


def _nearest(table: pd.DataFrame, within: float | None) -> pd.DataFrame:
    """Pair each new line with the old one of its group that is closest in the column `at`."""
    table = table.assign(when=table["at"]).sort_values("at", kind="stable")
    news, olds = table[table["is_new"]], table[~table["is_new"]]
    pairs = pd.merge_asof(
        news, olds, on="at", by="group", direction="nearest", suffixes=("_y", "_x")
    ).dropna()
    apart = (pairs["when_x"] - pairs["when_y"]).abs().sort_values(kind="stable")
    pairs = pairs.loc[apart.index[apart <= (np.inf if within is None else within)]]
    return pairs.drop_duplicates("line_x")[["line_x", "line_y"]].astype(np.int64)


def _run_within(short: "pd.Series[int]", long: "pd.Series[int]") -> tuple[Ints, Ints]:
    """The lines of `short` and those of `long` that repeat all of it, if any do."""
    # As text, the search for a run is quick however often its start recurs.
    run, text = ("," + "".join(f"{code}," for code in side) for side in (short, long))
    if (found := text.find(run)) < 0:
        return np.empty(0, np.int64), np.empty(0, np.int64)
    start = text.count(",", 0, found)
    return short.index.to_numpy(), long.index[start : start + len(short)].to_numpy()
