"""The order's own fields, each with its label and its explanation."""

from functools import partial
from typing import Any

import streamlit as st

from planner import wording
from planner.errors import InputError
from planner.files.cells import typed
from planner.project import CustomerOrder, Project
from planner.project.customer_order import DEFAULT_PENALTY_SHARE
from planner.project.edit import changed, with_order
from planner.project.labels import ORDER_LABELS, SHARES
from planner.ui import inputs, session

_HELP = {
    "due_date": "The day on which the finished units must ship.",
    "assembly_days": "From the last part arriving to shipment. You can also type 2 weeks.",
    "assembly_cost": "Labour, and anything else in a unit that is not in the parts list.",
    "salvage": "What a unit is worth if the customer does not take it. A disposal fee is negative.",
    "tardiness_cost": "What one unit costs you for each day that it is late: lost goodwill, and "
    "any penalty beyond the damages. "
    "Type an amount, or a share of the price such as 0.5% a week. "
    f"If it is empty and there are no damages, {DEFAULT_PENALTY_SHARE:.0%} of the price.",
    "firm_days": "How long before a due date the customer can no longer change the quantity. "
    "Parts that can wait until then are ordered for just what the customer takes.",
    "partial_shipments": "Only the units that wait for a late part are then charged as late.",
    "holding_rate": "What it costs to keep parts in stock for a year, as a share of their value.",
    "min_quantity": "The plan never buys fewer kits than this.",
    "shortage_cost": "Paid, on top of the lost sale, for each unit that the customer does not get.",
    "build_quantity": "The kits to buy, whatever the plan would choose. Leave it empty to let the "
    "plan choose, counting what you have ordered.",
    "order_cost": "Your time and any flat freight. The higher it is, the fewer orders you get.",
    "usual_buffer": "The calendar days that you would add to every quoted lead time. It only "
    "changes what the plan is compared with.",
    "on_time_target": "The lowest on-time chance that you accept. The plan says what that costs.",
    "respect_quotes": "If this is off, the plan may allow a supplier who is usually early less "
    "time than it has quoted.",
    "demand_spread": "Makes the quantity more or less uncertain. At 100 it is as entered above.",
    "lead_time_spread": "Makes deliveries more or less erratic. At 100 they are as forecast.",
}
# By name: the label, and the widget's options.
_OF_THE_JOB: dict[str, tuple[str, dict[str, Any]]] = {
    "name": ("Name of the job", {"autocomplete": "off"}),
    "currency": (
        "Currency",
        {"help": "A sign or a code. It labels the amounts, and converts nothing."},
    ),
}


def order_field(name: str, label: str = "", **options: Any) -> None:
    """Draw the field of the customer's order called `name`. Emptying it restores its default."""

    def apply(project: Project, value: Any) -> Project:
        default = CustomerOrder.model_fields[name].default
        return with_order(project, **{name: default if value is None else value})

    label, shown = label or ORDER_LABELS[name], getattr(session.project().order, name)
    options |= {"key": name, "help": _HELP.get(name)}
    if name == "due_date":
        inputs.day(label, shown, apply, **options)
    elif name in ("respect_quotes", "partial_shipments"):
        inputs.bound(st.toggle, label, shown, apply, **options)
    else:
        field = inputs.percentage if name in SHARES else inputs.number
        field(label, shown, apply, read=partial(_read, name), **options)


def _read(name: str, text: str | None) -> float | None:
    project = session.project()
    if name in SHARES:
        return typed.typed_percent(text, yearly=name == "holding_rate")
    if name == "assembly_days":
        return typed.typed_working_days(text, len(set(project.calendar.workdays)))
    if name in ("usual_buffer", "firm_days"):
        return typed.typed_days(text)
    if name in ("min_quantity", "build_quantity"):
        return typed.typed_count(text)
    if name not in ("tardiness_cost", "shortage_cost"):
        return typed.typed_money(text, project.currency)
    price = project.order.price
    if price is None and "%" in (text or ""):
        raise InputError("a percentage is taken of the selling price, so enter that first.")
    return typed.typed_money(text, project.currency, price=price, daily=name == "tardiness_cost")


def show_terms() -> None:
    project = session.project()
    due, assembly, price = st.columns(3)
    order = project.order
    if project.is_quote:
        with due:
            order_field("assembly_cost")
    else:
        with due:
            order_field("due_date", label="Last release is due" * bool(order.releases))
        with price:
            order_field("price")
    with assembly:
        if order.stages:
            why = "The sum of the stages, which are under Contract."
            st.text_input(
                ORDER_LABELS["assembly_days"], str(sum(order.stage_days)), help=why, disabled=True
            )
        else:
            order_field("assembly_days")


def job_field(name: str) -> None:
    """Draw one of the text fields of the job itself, such as its name."""
    label, options = _OF_THE_JOB[name]
    inputs.bound(
        st.text_input,
        label,
        getattr(session.project(), name),
        lambda project, text: changed(project, **{name: text}),
        key=name,
        **options,
    )


def show_fields(*names: str) -> None:
    """A row of fields, of the customer's order or of the job."""
    for name, column in zip(names, st.columns(len(names)), strict=True):
        with column:
            (job_field if name in _OF_THE_JOB else order_field)(name)


def costs_in_words() -> str:
    """The job's costs in one line, which keeps them in sight while their tab is closed."""
    project = session.project()
    order, currency = project.order, project.currency
    late = [f"{wording.price(order.late_penalty, currency)} a unit a day"] * bool(
        order.late_penalty
    )
    late += ["damages"] * bool(order.damages)
    lateness = f"being late {' and '.join(late)}, " * bool(late and not project.is_quote)
    return (
        f"{lateness}{wording.money(order.order_cost, currency)} to place a purchase order, "
        f"assembly {wording.price(order.assembly_cost, currency)} a unit, "
        f"salvage {wording.price(order.salvage, currency)} for a unit left over, "
        f"holding stock {100 * order.holding_rate:.4g}% a year"
    )
