"""A workbook to fill in for each upload. Its rows are made up, and say so."""

from datetime import date

import pandas as pd

from planner.files.export import workbook_bytes
from planner.project.parts_table import LABELS

_NORTH, _SOUTH = "Made-up supplier North", "Made-up supplier South"


def history_template() -> bytes:
    """A delivery history with a late line, one that came in two receipts, and an open one."""
    headings = ["Order number", "Line", "Supplier", "Part", "Order date", "Promised date"]
    headings += ["Quantity ordered", "Receipt date", "Quantity received"]
    split = ["PO-2", 1, _SOUTH, "0042", date(2025, 3, 10), date(2025, 4, 7), 500]
    rows = [
        ["PO-1", 1, _NORTH, "0017", date(2025, 3, 3), date(2025, 3, 17), 80, date(2025, 3, 20), 80],
        [*split, date(2025, 4, 7), 300],
        [*split, date(2025, 4, 14), 200],
        ["PO-3", 1, _NORTH, "0017", date(2025, 4, 1), date(2025, 4, 15), 80, None, None],
    ]
    return workbook_bytes({"History": pd.DataFrame(rows, columns=headings)}, {})


def components_template() -> bytes:
    """A bill of materials with a plain part, and one with buying rules."""
    plain = {"part": "0017", "supplier": _NORTH, "description": "Made-up housing"}
    plain_figures = {"per_unit": 1, "unit_cost": 12.5, "quoted_days": 14}
    ruled = {"part": "0042", "supplier": _SOUTH, "description": "Made-up connector"}
    ruled_figures = {"per_unit": 4, "unit_cost": 0.8, "quoted_days": 28}
    rules = {"min_order": 500, "pack_size": 100, "on_hand": 40, "scrap": 2}
    breaks = {"price_breaks": "1000: 0.72; 5000: 0.65"}
    rows = [{**plain, **plain_figures}, {**ruled, **ruled_figures, **rules, **breaks}]
    table = pd.DataFrame(rows, columns=list(LABELS)).rename(columns=LABELS)
    return workbook_bytes({"Parts": table}, {})


def order_changes_template() -> bytes:
    """A customer's past orders, each with its first and its final quantity."""
    table = pd.DataFrame(
        {
            "Order": ["Made-up order 1", "Made-up order 2", "Made-up order 3"],
            "Quantity first ordered": [500, 200, 400],
            "Final quantity": [450, 200, 480],
        }
    )
    return workbook_bytes({"Orders": table}, {})


def order_lines_template() -> bytes:
    """Open orders, with a line whose promise has moved and one that has come in part."""
    table = pd.DataFrame(
        {
            "Order number": ["PO-1", "PO-2"],
            "Supplier": [_NORTH, _SOUTH],
            "Part": ["0017", "0042"],
            "Order date": [date(2025, 3, 3), date(2025, 3, 10)],
            "Quantity ordered": [80, 500],
            "Unit cost": [12.5, 0.8],
            "Original promise": [date(2025, 3, 17), date(2025, 4, 7)],
            "Current promise": [date(2025, 3, 24), date(2025, 4, 7)],
            "Quantity received": [0, 300],
        }
    )
    return workbook_bytes({"Open orders": table}, {})


def stock_template() -> bytes:
    rows = [["0017", "Made-up bin 1", 12], ["0042", "Made-up bin 2", 40]]
    return workbook_bytes({"Stock": pd.DataFrame(rows, columns=["Part", "Bin", "On hand"])}, {})


def schedule_template() -> bytes:
    days = [date(2027, 6, 1), date(2027, 7, 1), date(2027, 8, 2)]
    table = pd.DataFrame({"Due date": days, "Units": [250, 250, 300]})
    return workbook_bytes({"Releases": table}, {})
