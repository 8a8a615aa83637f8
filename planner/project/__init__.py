"""A job's inputs, their validation, and the edits that keep them consistent."""

from planner.project.calendar import Calendar
from planner.project.model import Component, CustomerOrder, PriceBreak, Project, Supplier
from planner.project.purchase_order import OrderLine, PurchaseOrder, Receipt
from planner.project.stored_history import StoredHistory

__all__ = [
    "Calendar",
    "Component",
    "CustomerOrder",
    "OrderLine",
    "PriceBreak",
    "Project",
    "PurchaseOrder",
    "Receipt",
    "StoredHistory",
    "Supplier",
]
