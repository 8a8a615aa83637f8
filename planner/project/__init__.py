"""A job's inputs, their validation, and the edits that keep them consistent."""

from planner.project.calendar import Calendar
from planner.project.customer_order import CustomerOrder
from planner.project.model import Project
from planner.project.part import Component, PriceBreak
from planner.project.purchase_order import OrderLine, PurchaseOrder, Receipt
from planner.project.stored_history import StoredHistory
from planner.project.supplier import Supplier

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
