"""Uploads. Each returns the file's name and what was read, on the run in which it is accepted."""

from planner.ui.upload.components import upload_components
from planner.ui.upload.history import upload_history
from planner.ui.upload.order_changes import upload_order_changes
from planner.ui.upload.order_lines import upload_order_lines
from planner.ui.upload.row_report import show_row_report
from planner.ui.upload.stock import upload_stock

__all__ = [
    "show_row_report",
    "upload_components",
    "upload_history",
    "upload_order_changes",
    "upload_order_lines",
    "upload_stock",
]
