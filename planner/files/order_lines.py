"""Order lines as they stand: what was ordered, what is promised and what has come."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from planner.arrays import Floats, Ints
from planner.files.cells.dates import as_date, as_day
from planner.files.cells.measures import dimension, unit_in
from planner.files.columns.date_order import read_dates
from planner.files.columns.layout import Match
from planner.files.columns.reading import Reading
from planner.files.columns.values import lead_times, shortened
from planner.files.components.currencies import currencies_of, one_currency
from planner.files.components.layout import COMPONENTS
from planner.files.components.prices import unit_costs
from planner.files.components.terms import pieces
from planner.files.history.continued import fill_continued_rows
from planner.files.history.layout import HISTORY
from planner.files.history.lines import any_in, line_of_each_row
from planner.files.history.quantities import counts_receipts, quantities, rejected
from planner.files.history.reader import export_date, not_after, suppliers
from planner.files.history.receipts import COMPLETE, OVERSHOOT, added_up
from planner.files.history.rows import after_today, filled, leave_out_drafts, states_on
from planner.files.history.status import read_status
from planner.files.history.unread import set_aside_payment_date, warn_of_columns
from planner.files.messages import quoted
from planner.files.options import Options
from planner.files.tables.column import Column
from planner.files.tables.source import Source, open_table
from planner.limits import MAX_QUOTED_DAYS

_LATER_DATES = ("promised", "latest_promised", "received")
_COUNTS = ["quantity", "arrived", "total", "rejected"]


def _revise(match: Match, found: Mapping[str, Column]) -> Match:
    """Read a delivery date as a plan, unless only the goods that came have one."""
    revised = HISTORY.revise(match, found)
    if "received" in match or "received" not in revised:
        return match
    dated = found[revised["received"]].filled
    if "quantity_received" in match:
        is_fact = not (dated & ~found[match["quantity_received"]].matches("[1-9]")).any()
    else:
        is_fact = "quantity_open" not in match and "promised" in revised and not dated.all()
    return revised if is_fact else match


ORDER_LINES = replace(
    HISTORY,
    name="order-lines",
    sheet="Open orders",
    revise=_revise,
    fields=(
        *(
            replace(field, main=field.main or field.name in ("order_number", "quantity"))
            for field in HISTORY.fields
            if field.name != "actual_days"
        ),
        *(
            replace(COMPONENTS.field(name), main=False)
            for name in ("unit_cost", "price_unit", "currency", "pack_size")
        ),
    ),
)


@dataclass(frozen=True, eq=False)
class OrderLines:
    """The order lines in an open-order report or a delivery history.

    Attributes:
        lines: A row per line, or per release of a line: `order_number`, `line`, `supplier`,
            `part`, `ordered_on`, `quantity`, `unit_cost`, `promised_on` (the first promise),
            `latest_promise`, `received` (pieces accepted in all), `rejected` (those that came and
            were rejected or returned), `last_movement` (the last day of either), `receipts`
            (pairs of date and pieces, for those that the file dates; a return is negative),
            `closed` (cancelled, or closed without being known to be complete) and `row`. Unknown
            text is "", an unknown number NaN and an unknown date None. A line of which more went
            back than came has no `quantity`.
        left_out: `row` and `reason` for each row that was not used.
        merged: The same for each row that was folded into another row's line.
        as_of: The day that the file describes. None when it has no order or receipt dates.
        currency: The sign or code of the prices, if the file gives one.
        only_rests: The file says nothing but what is still due, so `quantity` is that.
    """

    lines: pd.DataFrame
    left_out: pd.DataFrame
    merged: pd.DataFrame
    warnings: list[str]
    as_of: date | None
    currency: str | None = None
    only_rests: bool = False


def read_order_lines(
    path: Source, as_of: date | None = None, today: date | None = None
) -> OrderLines:
    """Read an open-order report that was exported on `as_of`. Dates after `today` are slips."""
    reading = Reading(open_table(path, ORDER_LINES), ORDER_LINES, Options())
    return order_lines_from(reading, as_of, today)


def order_lines_from(reading: Reading, as_of: date | None, today: date | None) -> OrderLines:
    """`read_order_lines` for a table that is already open."""
    if not {"part", "order_number"} & reading.match.keys():
        raise reading.missing("the part or the order number")
    if not {"quantity", "quantity_open"} & reading.match.keys():
        raise reading.missing("the quantity ordered")
    reading.require_rows("order lines")
    fill_continued_rows(reading)
    set_aside_payment_date(reading)
    supplier = suppliers(reading)
    rows, as_of = _rows(reading, not_after(today, export_date(as_of)), today)
    packs = _pieces_in_each(reading, rows["quantity"].to_numpy())
    rows[_COUNTS] = rows[_COUNTS].mul(packs, axis=0)
    # With no receipt dates there is no row for each receipt, so each row is a line.
    dated = "received" in reading
    line = line_of_each_row(reading, rows, supplier) if dated else np.arange(len(rows))
    cancelled = rows["cancelled"].to_numpy()
    live = reading.kept & ~cancelled
    reading.leave_out(cancelled & any_in(line, live), "The cancelled part of a line")
    reading.leave_out(~any_in(line, reading.kept & (rows["quantity"] > 0)), "No quantity ordered")
    reading.require_rows("order lines")
    rows = rows.assign(rest_cancelled=any_in(line, cancelled))[reading.kept]
    line = line[reading.kept]
    lines = added_up(rows, line)
    received, receipts = _deliveries(rows, line, lines)
    first = lines["position"].to_numpy()
    into = lines["position"].reindex(line).to_numpy()
    further = rows.index != into
    reading.merge(rows.index[further].to_numpy(), into[further], "Same order line as row")
    costs, scale = unit_costs(reading, pack_size=np.full(len(reading.kept), np.nan))
    costs = np.where(reading["price_unit"].matches(r"^(ea|pc|piece)"), costs, costs / packs)
    exchange = one_currency(reading, currencies_of(reading), ~np.isnan(costs))
    warn_of_columns(reading)
    reading.rank_warnings(costs * rows["quantity"].reindex(range(len(costs))).to_numpy())
    ended = lines["closed"] | (lines["rest_cancelled"] & ~lines["awaited"])
    found = {
        "order_number": reading["order_number"].series(first),
        "line": reading["line"].series(first),
        "supplier": supplier.series(first),
        "part": shortened(reading["part"]).series(first),
        "ordered_on": _dates(lines["ordered"]),
        "quantity": lines["quantity"].to_numpy(),
        "unit_cost": np.where(costs < 0, np.nan, costs * scale * exchange.factors)[first],
        "promised_on": _dates(lines["quoted"]),
        "latest_promise": _dates(lines["latest"]),
        "received": received,
        "rejected": _rejected(rows, line, lines),
        "last_movement": _dates(rows["days"].groupby(line).max().loc[lines.index]),
        "receipts": receipts,
        "closed": ended.to_numpy() & ~(received >= COMPLETE * lines["quantity"].to_numpy()),
        "row": reading.table.rows[first],
    }
    only_rests = "quantity" not in reading and not counts_receipts(reading)
    return OrderLines(
        pd.DataFrame(found),
        reading.left_out,
        reading.merged,
        reading.warnings,
        as_of,
        exchange.currency,
        only_rests,
    )


def _pieces_in_each(reading: Reading, quantity: Floats) -> Floats:
    """How many pieces each row's quantities count as one: its pack's, if it is ordered in packs."""
    size, unit = pieces(reading, reading["pack_size"]), reading["unit"]
    counts = unit.each(lambda text: dimension(unit_in(text)), np.object_)
    unsaid = (size > 1) & (counts == "")
    # Nobody orders 4 pieces of what comes in hundreds.
    in_packs = bool((np.nan_to_num(quantity[unsaid]) % size[unsaid]).any())
    meaning = "packs of this size" if in_packs else "pieces, not packs of this size"
    reading.warn(
        unsaid,
        f"Beside {quoted(reading['pack_size'].name)}, the quantities are taken to count {meaning} "
        "({rows}). If that is wrong, add a column of units that says pcs or pack.",
    )
    reading.warn(
        (counts == "pack") & ~(size > 0),
        "A unit such as {cell} is a pack of unknown size, and counts as one piece ({rows}).",
        unit,
    )
    return np.where((size > 1) & ((counts == "pack") | (unsaid & in_packs)), size, 1)


def _rows(
    reading: Reading, as_of: date | None, today: date | None
) -> tuple[pd.DataFrame, date | None]:
    """The rows of `history.rows.read_rows`, but with days counted from 1970.

    `total` is what a row says of its whole line's receipts, where the rows do not count them.
    """
    status = read_status(reading)
    quantity, arrived, remaining = quantities(reading, status)
    leave_out_drafts(reading, status)
    if "quantity" not in reading:
        quantity = remaining + np.nan_to_num(arrived)
        if not counts_receipts(reading):
            reading.warnings.append(
                "The file gives only what is still due. The rest of a line counts as received."
            )
    dates = read_dates(reading, "ordered", _LATER_DATES)
    for field, column in dates.items():
        warning = "A date such as {cell} cannot be read, and is ignored ({rows})."
        reading.warn(column.unreadable, warning, reading[field])
    ordered, first, latest, days = (dates[field].days for field in ("ordered", *_LATER_DATES))
    impossible = after_today(reading, dates, today, "That date, and what came on it, is ignored")
    ordered = np.where(impossible["ordered"], np.nan, ordered)
    if "promised" not in reading:
        quote = lead_times(reading, reading["quoted_days"])
        first = np.where(quote <= MAX_QUOTED_DAYS, ordered + quote, np.nan)
    future = days > (as_day(as_of) if as_of else np.inf)
    states = states_on(reading, status, remaining, future, as_of)
    if today:
        future |= days > as_day(today)
    bad = np.where(future, 0, rejected(reading, arrived))
    days, arrived = np.where(future, np.nan, days), np.where(future, np.nan, arrived)
    came = (status.done & ~future) | (~np.isnan(days) & ~status.partial & ~status.open)
    says = "received" in reading or counts_receipts(reading)
    none_yet = says & np.isnan(days) & ~status.partial & ~dates["received"].unreadable
    total = np.select([came, none_yet], [quantity, 0], np.nan)
    if not counts_receipts(reading):
        # A cancelled line has nothing still due, though nothing came.
        due = np.where(status.cancelled | future, np.nan, remaining)
        if "quantity" in reading:
            total = filled(np.maximum(quantity - due, 0), total)
        # With no count of receipts, `arrived` is the quantity less what is due or was rejected.
        total = np.where(np.isnan(total), total, np.fmin(total, arrived))
        arrived = np.full(len(days), np.nan)
    rows = {
        "ordered": ordered,
        "quoted": filled(first, latest),
        "latest": filled(latest, first),
        "days": days,
        "age": ordered,
        "quantity": quantity,
        "arrived": np.where((arrived == 0) & np.isnan(days), np.nan, arrived),
        "total": np.where(arrived == 0, 0, total),
        "rejected": bad,
        "cancelled": status.cancelled,
        **states,
    }
    last = np.fmax.reduce(np.fmax(ordered, days))
    return pd.DataFrame(rows), as_of or (None if np.isnan(last) else as_date(last))


def _deliveries(rows: pd.DataFrame, line: Ints, lines: pd.DataFrame) -> tuple[Floats, pd.Series]:
    """Each line's pieces in all, and its dated receipts."""
    by_line = rows.groupby(line)
    most, total = (by_line[name].max().loc[lines.index] for name in ("arrived", "total"))
    # Receipts that overshoot are running totals, or the line's total repeated.
    repeats = (lines["arrived"] >= OVERSHOOT * lines["quantity"]) & (most >= lines["quantity"])
    received = lines["arrived"].mask(repeats, most).fillna(total).clip(lower=0)
    itemised = lines["arrived"].notna() & ~repeats
    each = rows.assign(line=line)[itemised.reindex(line).to_numpy()]
    # A total has a date only if it completed the line, or if the line has one receipt.
    datable = (received >= lines["quantity"]) | (by_line["days"].count().loc[lines.index] == 1)
    whole = pd.DataFrame({"line": lines.index, "days": lines["last"], "arrived": received})
    events = pd.concat([each[whole.columns], whole[~itemised & datable]]).dropna()
    receipts = defaultdict(list)
    for number, day, count in events.sort_values("days", kind="stable").to_numpy().tolist():
        if count:
            receipts[number].append((as_date(day), count))
    listed = [tuple(receipts.get(number, ())) for number in lines.index]
    return received.to_numpy(), pd.Series(listed, dtype=object)


def _rejected(rows: pd.DataFrame, line: Ints, lines: pd.DataFrame) -> Floats:
    """Each line's pieces rejected. Rows that repeat the total received repeat this total too."""
    by_line = rows.groupby(line)
    most = by_line["rejected"].max().loc[lines.index]
    each = by_line["rejected"].sum().loc[lines.index]
    repeats = lines["arrived"].isna() | (lines["arrived"] >= OVERSHOOT * lines["quantity"])
    return each.mask(repeats, most).to_numpy(np.float64)


def _dates(days: pd.Series) -> pd.Series:
    return pd.Series(days.to_numpy().astype("datetime64[D]").astype(object), dtype=object)
