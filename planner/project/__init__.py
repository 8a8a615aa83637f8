"""A job's inputs, their validation, and the edits that keep them consistent."""

from planner.project.calendar import Calendar
from planner.project.model import Component, Order, PriceBreak, Project, Supplier
from planner.project.purchase_order import OrderLine, PurchaseOrder, Receipt
from planner.project.stored_history import StoredHistory

__all__ = [
    "Calendar",
    "Component",
    "Order",
    "OrderLine",
    "PriceBreak",
    "Project",
    "PurchaseOrder",
    "Receipt",
    "StoredHistory",
    "Supplier",
]
