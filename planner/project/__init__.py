"""The saved inputs, their validation and their store."""

from planner.project.calendar import Calendar
from planner.project.model import Component, Order, PriceBreak, Project, Supplier
from planner.project.stored_history import StoredHistory

__all__ = ["Calendar", "Component", "Order", "PriceBreak", "Project", "StoredHistory", "Supplier"]
