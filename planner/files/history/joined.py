"""Orders in one file or sheet and their receipts in another, as SAP and most ERPs export them."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa

from planner.arrays import Floats, Ints
from planner.errors import InputError
from planner.files.columns.date_order import read_dates
from planner.files.columns.layout import Match
from planner.files.columns.matching import match_columns
from planner.files.columns.reading import Reading
from planner.files.columns.unread import warn_of_unread
from planner.files.columns.values import numbers
from planner.files.history.continued import fill_continued_rows
from planner.files.history.layout import HISTORY, RECEIPTS, is_delivery_date
from planner.files.history.quantities import accepted, counts_receipts
from planner.files.history.status import read_status
from planner.files.messages import quoted
from planner.files.tables.column import Column
from planner.files.tables.source import Source, open_table
from planner.files.tables.table import Table
from planner.names import name_key

# What only the receipts can say. The other fields of both files are the order's.
OF_RECEIPT = ("received", "quantity_received", "quantity_accepted", "quantity_rejected")
IN_RECEIPTS = "In the receipts: "
_REPLACED = (*OF_RECEIPT, "receipt_unit", "movement", "actual_days")
# SAP's order history also lists invoices, and goods that wait in blocked stock.
_NO_RECEIPT = r"invoice|rechnung|^(re|ir)(-l)?$|^10[3478]\b"


def lacks_receipts(match: Match) -> bool:
    """Whether a file seems to hold orders alone."""
    dated = "received" in match and not is_delivery_date(match["received"])
    return "ordered" in match and not dated and "actual_days" not in match


def holds_receipts(table: Table, orders: Match) -> bool:
    """Whether a table has receipts, and not merely more orders."""
    fits = {"order_number", "received"} <= match_columns(table, RECEIPTS, {}).keys()
    return fits and not set(table.headings) >= set(orders.values())


def receipts_sheet(source: Source, orders: Reading) -> Table | None:
    """Another sheet of the orders' workbook that holds their receipts, if there is one."""
    if len(orders.table.sheets) < 2 or not lacks_receipts(orders.match):
        return None
    try:
        table = open_table(source, RECEIPTS, besides=orders.table.sheet)
    except InputError:
        return None
    return table if holds_receipts(table, orders.match) else None


def joined(orders: Reading, receipts: Reading) -> Reading:
    """The orders with a row for each receipt, under the row numbers of the orders."""
    _check(orders, receipts)
    fill_continued_rows(orders)
    status = read_status(receipts)
    receipts.leave_out(status.cancelled, "Cancelled")
    movement = receipts["movement"]
    invoice = movement.matches(_NO_RECEIPT) | (~movement.filled & movement.matches("^101").any())
    receipts.leave_out(invoice, "Not a receipt of goods")
    pieces = accepted(receipts, status)
    if not counts_receipts(receipts):
        receipts.leave_out(status.returned, "A return with no quantity")
    ours, theirs, by_line = _keys(orders, receipts)
    stray = ~np.isin(theirs, ours)
    if stray.all():
        raise InputError(
            f"No receipt belongs to any of the orders: the first is for "
            f"{quoted(receipts['order_number'][0])}, and the first order is "
            f"{quoted(orders['order_number'][0])}. Check the order and line number columns."
        )
    receipts.warn(stray, "Some rows match no order line, and are left out ({rows}).")
    receipts.leave_out(stray, "No such order line")
    pairs = _pairs(orders, receipts, ours, theirs, pieces if by_line else pieces * np.nan)
    warn_of_unread(orders)
    warn_of_unread(receipts)
    return _as_one(orders, receipts, pairs)


def _check(orders: Reading, receipts: Reading) -> None:
    for reading, name in ((orders, "orders"), (receipts, "receipts")):
        if "order_number" not in reading:
            hint = f"The {name} need one, or there is nothing to join orders and receipts on."
            raise reading.missing("the order number", hint)
        reading.require_rows(name)
    if "received" not in receipts:
        raise receipts.missing("the receipt date", "The receipts need one.")


def _keys(orders: Reading, receipts: Reading) -> tuple[Ints, Ints, bool]:
    """A key for each order row and each receipt, and whether the keys tell lines apart."""
    finer = [field for field in ("line", "part") if field in orders and field in receipts][:1]
    keys = np.zeros(len(orders.kept) + len(receipts.kept), np.int64)
    for field in ("order_number", *finer):
        # One export pads its numbers with zeros, and the other does not.
        cells = [
            r[field].each(lambda t: name_key(t).lstrip("0"), np.object_) for r in (orders, receipts)
        ]
        codes, distinct = pd.factorize(np.concatenate(cells))
        keys = keys * len(distinct) + codes
    ours, theirs = np.split(keys, [len(orders.kept)])
    several = pd.Series(ours).duplicated(keep=False).to_numpy() & (not finer)
    orders.warn(
        several,
        "The files share no line number or part, so every line of an order counts as complete at "
        "the order's last receipt ({rows}).",
    )
    return ours, np.where(receipts["order_number"].filled, theirs, -1), not several.any()


def _pairs(
    orders: Reading, receipts: Reading, ours: Ints, theirs: Ints, pieces: Floats
) -> pd.DataFrame:
    """Which receipt goes with which order row, where a line's releases are filled in turn.

    The columns are `order`, `receipt` (-1 for none) and `pieces`.
    """
    wanted = np.nan_to_num(numbers(orders, orders["quantity"], counts=True))
    left = pd.DataFrame({"key": ours, "wanted": np.where(read_status(orders).cancelled, 0, wanted)})
    right = pd.DataFrame({"key": theirs, "pieces": pieces})
    if left["key"].duplicated().any() and not np.isnan(pieces).all():
        left = left.iloc[_in_date_order(orders, "promised")]
        right = right.iloc[_in_date_order(receipts, "received")]
    # A release takes its line's pieces from `low` to `high`, and a receipt brings those up to
    # `after`. The two are paired where they overlap.
    left["high"] = left.groupby("key")["wanted"].cumsum()
    left["low"] = (left["high"] - left["wanted"]).where(left["key"].duplicated(), -np.inf)
    left["high"] = left["high"].where(left["key"].duplicated(keep="last"), np.inf)
    right = right[receipts.kept[right.index]]
    right = right.assign(after=right.groupby("key")["pieces"].cumsum())
    both = left.reset_index(names="order").merge(right.reset_index(names="receipt"), on="key")
    before, after = (
        total.clip(both["low"], both["high"])
        for total in (both["after"] - both["pieces"], both["after"])
    )
    both = both.assign(pieces=after - before)[(after != before) | (both["pieces"] == 0)]
    waiting = pd.DataFrame({"order": np.setdiff1d(left.index, both["order"]), "receipt": -1})
    return pd.concat([both[["order", "receipt", "pieces"]], waiting]).sort_values(
        "order", kind="stable"
    )


def _in_date_order(reading: Reading, field: str) -> Ints:
    """The rows' positions, sorted by a date field."""
    start = "ordered" if "ordered" in reading else field
    return np.argsort(read_dates(reading, start, [field])[field].days, kind="stable")


def _as_one(orders: Reading, receipts: Reading, pairs: pd.DataFrame) -> Reading:
    """One table with a row for each of the `pairs`, to be read as any history is."""
    order, receipt = pairs["order"].to_numpy(), pairs["receipt"].to_numpy()
    match = {field: name for field, name in orders.match.items() if field not in _REPLACED}
    if is_delivery_date(orders["received"].name):
        match.setdefault(
            "latest_promised" if "promised" in match else "promised", orders["received"].name
        )
    amended = {name: orders[field] for field, name in orders.match.items()}
    columns = [amended[name].take(order) for name in dict.fromkeys(match.values())]
    pieces = pairs["pieces"].to_numpy()
    if counts_receipts(receipts):
        # An order's own total shows a line whose receipts are missing from the other file.
        total = numbers(orders, orders["quantity_received"], counts=True)[order]
        pieces = np.where(receipt < 0, total, pieces)
    added = {"quantity_received": _as_column(pieces)}
    for field in ("received", "receipt_unit"):
        cells = receipts[field].take(receipt)
        added[field] = cells.where(receipt < 0, Column.empty(len(receipt)))
    for field, column in added.items():
        if column.filled.any() or field == "received":
            match[field] = f"{column.name} (receipts)"
            columns.append(replace(column, name=match[field]))
    aside = receipts.left_out
    ours, theirs = (r.warnings[len(r.table.sheet_warnings) :] for r in (orders, receipts))
    table = replace(
        orders.table,
        columns=columns,
        rows=orders.table.rows[order],
        blocks=orders.table.blocks[order],
        skipped=pd.concat([orders.left_out, aside.assign(reason=IN_RECEIPTS + aside["reason"])]),
        warnings=(*ours, *(IN_RECEIPTS + w for w in theirs)),
        rivals=tuple(name for name in orders.table.rivals if name != receipts.table.sheet),
        is_joined=True,
    )
    chosen = {field.name: match.get(field.name) for field in HISTORY.fields}
    return Reading(table, HISTORY, replace(orders.options, columns=chosen, rows={}))


def _as_column(pieces: Floats) -> Column:
    texts = pa.array(pieces.clip(-1e15, 1e15).round(9), from_pandas=True).cast("string")
    column = Column.of(pa.chunked_array([texts.fill_null("")]), "Quantity")
    return replace(column, typed=frozenset(column.texts))
