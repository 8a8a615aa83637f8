"""Reading users' spreadsheets, and writing downloads. docs/files.md gives the rules."""

from planner.files.cells.currency import same_currency
from planner.files.cells.price_breaks import format_price_breaks
from planner.files.cells.typed import as_typed
from planner.files.components.reader import BillOfMaterials, read_components
from planner.files.history.reader import read_history
from planner.files.near_matches import near_matches
from planner.files.order_changes import OrderChanges
from planner.files.order_lines import OrderLines, read_order_lines
from planner.files.stock import StockList, read_stock

__all__ = [
    "BillOfMaterials",
    "OrderChanges",
    "OrderLines",
    "StockList",
    "as_typed",
    "format_price_breaks",
    "near_matches",
    "read_components",
    "read_history",
    "read_order_lines",
    "read_stock",
    "same_currency",
]
