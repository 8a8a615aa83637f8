"""A stock list: how many pieces of each part are free to use."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from planner.arrays import Floats
from planner.files.cells.measures import dimension, unit_in
from planner.files.cells.words import means_yes
from planner.files.columns import headings
from planner.files.columns.date_order import days_from
from planner.files.columns.layout import Clues, Field, Layout, names, only, words
from planner.files.columns.reading import Reading
from planner.files.columns.unread import warn_of_unread
from planner.files.columns.values import numbers, shortened, unreadable
from planner.files.components.terms import LARGEST_FIGURE
from planner.files.messages import quoted
from planner.files.options import Options
from planner.files.tables.grid import RowLimit
from planner.files.tables.source import Source, open_table
from planner.limits import MAX_STOCK_ROWS
from planner.names import name_key

_NOT_STOCK = r"val|cost|price|date|min|max|safety|order|transit|project|forecast|days|code|no\b"
_HELD = r"block|quarant|hold|gesperrt|sperr|inspect|reject|damag|defect|expired|mrb\b"
_RESERVED = r"reserv|alloc|commit|assigned|earmark"
_UNUSABLE = rf"(^|[^a-z])({_HELD}|scrap|q[aci]\b|restricted|non.?(nettable|conform)|unavailable)"

_FREE: Clues = (
    *names("unrestricted, unrestricted use, frei verwendbar, verfügbar, disponible"),
    words(
        "avail|free|unrestricted|usable|nettable", without=f"{_NOT_STOCK}|not|non|lead|{_RESERVED}"
    ),
)
_ON_HAND: Clues = (
    *headings.ON_HAND,
    words("on ?hand", without=_NOT_STOCK),
    *names("""in stock, stock, stock quantity, quantity in stock, current stock, total stock,
        stock level, inventory, physical inventory, actual quantity, balance quantity, closing
        stock, quantity, balance, count, bestand, lagerbestand, menge, existencias, cantidad,
        quantité, giacenza, voorraad, 库存, 数量"""),
    words("qty|quantity|stock", without=f"{_NOT_STOCK}|{_HELD}|{_RESERVED}|open|pack"),
    only("pieces|pcs|units"),
)
_EXPIRY = words("expir(y|ation|es)|exp d|use by|best before|valid (to|until)|mhd|sled|verfall")
_STATUS = names("""stock status, inventory status, lot status, quality status, stock type, status,
    bestandsart""")
_PLACE = names("""location, storage location, location code, bin, bin code, storage bin,
    subinventory, warehouse, lagerort, lagerplatz""")

STOCK = Layout(
    name="stock",
    sheet="Stock",
    limit=RowLimit(MAX_STOCK_ROWS, "Export one site, or only the parts that are in stock."),
    harmless=r"val|cost|price|rate|amount|curr|min|max|safety|re ?order|on order|ordered|project"
    r"|incoming|forecast|last|abc|supplier|vendor|plant|site|warehouse|location|bin|rack|shelf$"
    r"|(lot|batch|serial)( no| number| id)?$|(receipt|received|count|posting) date|company",
    fields=(
        Field("part", "Part", "name", headings.OWN_PART, main=True),
        Field("available", "Available", "number", _FREE, main=True),
        Field("on_hand", "On hand", "number", _ON_HAND, main=True),
        Field("blocked", "Blocked", "text", (words(_HELD, without=f"{_NOT_STOCK}|by|reason"),)),
        Field(
            "reserved", "Reserved", "text", (words(_RESERVED, without=r"val|date|by|to\b|for$"),)
        ),
        Field("expires", "Expiry date", "date", (_EXPIRY,)),
        Field("unit", "Unit", "measure", (*headings.UNIT, "stock uom")),
        Field("status", "Status", "text", _STATUS),
        Field("location", "Location", "text", _PLACE),
    ),
)


@dataclass(frozen=True, eq=False)
class StockList:
    """The stock in a file.

    Attributes:
        stock: `part` and `quantity`, with a row per part under its first row's number.
        left_out: `row` and `reason` for each row that was not used.
        merged: The same for each further bin or lot of a part.
    """

    stock: pd.DataFrame
    left_out: pd.DataFrame
    merged: pd.DataFrame
    warnings: list[str]


def read_stock(path: Source, today: date | None = None) -> StockList:
    """Read a stock list. With `today`, lots that have expired are left out."""
    return stock_from(Reading(open_table(path, STOCK), STOCK, Options()), today)


def stock_from(reading: Reading, today: date | None) -> StockList:
    """`read_stock` for a table that is already open."""
    if "part" not in reading:
        raise reading.missing("the part number or name")
    if not {"available", "on_hand"} & reading.match.keys():
        raise reading.missing("the quantity in stock")
    part = shortened(reading["part"])
    reading.leave_out(~part.filled, "No part number or name")
    for field in ("status", "location"):
        column = reading[field]
        reading.set_aside(column.matches(_UNUSABLE), "Not free to use: {}", column)
    if today is None:
        reading.match.pop("expires", None)
    elif "expires" in reading:
        expired = days_from(reading, "expires", today) < 0
        reading.set_aside(expired, "Expired on {}", reading["expires"])
    quantity = _free_pieces(reading)
    reading.require_rows("stock")
    reading.warn(
        reading["unit"].each(lambda text: dimension(unit_in(text)) == "pack", np.bool_),
        "Stock that is counted in a unit such as {cell} is taken for pieces ({rows}).",
        reading["unit"],
    )
    warn_of_unread(reading)
    positions = np.flatnonzero(reading.kept)
    same = part.each(name_key, np.object_)[positions]
    first = pd.Series(positions).groupby(same).transform("first").to_numpy()
    reading.merge(positions[positions != first], first[positions != first], "Added to row")
    totals = np.bincount(first, quantity[positions], len(quantity))
    stock = pd.DataFrame({"part": part.series(reading.kept), "quantity": totals[reading.kept]})
    stock = stock.set_axis(reading.table.rows[reading.kept])
    return StockList(stock, reading.left_out, reading.merged, reading.warnings)


def _free_pieces(reading: Reading) -> Floats:
    """Each row's pieces that are neither blocked nor reserved."""
    column = reading["available" if "available" in reading else "on_hand"]
    quantity = numbers(reading, column, counts=True)
    garbled = unreadable(column, quantity) | (quantity > LARGEST_FIGURE)
    reading.warn(garbled, "A quantity such as {cell} cannot be used ({rows}).", column)
    reading.leave_out(garbled, "The quantity cannot be used: {}", column)
    reading.leave_out(np.isnan(quantity), "No quantity")
    reading.leave_out(column.repeated, "In a merged cell with the row above")
    reading.leave_out(quantity < 0, "The stock is negative")
    for field in ("blocked", "reserved"):
        # The column either marks whole rows or counts pieces.
        held = numbers(reading, reading[field], counts=True)
        marked = np.isnan(held) & reading[field].each(means_yes, np.bool_)
        reading.set_aside(marked, f"Marked as {field}")
        if "available" not in reading:
            under = quoted(reading[field].name)
            reading.warn(held > 0, f"The pieces under {under} do not count as free ({{rows}}).")
            quantity = np.maximum(quantity - np.where(held > 0, held, 0), 0)
    return quantity
