"""The fields of a quote, and the switch that makes a job one."""

from functools import partial
from typing import Any

import streamlit as st

from planner.files.cells import typed
from planner.project import Project
from planner.project.demand import FixedDemand
from planner.project.edit import changed
from planner.project.quote_terms import QuoteTerms
from planner.ui import inputs, session


def show_switch() -> None:
    """The switch that makes a job a quote. A job that has orders has none."""
    project = session.project()
    if not project.under_way:
        help_text = "A quote needs only its parts. It orders nothing and holds no stock."
        inputs.bound(
            st.toggle,
            "Only a quote so far",
            project.is_quote,
            _switched,
            key="quote",
            help=help_text,
        )


def _switched(project: Project, is_quote: bool) -> Project:
    terms, demand = project.quote, project.order.demand
    if is_quote and not terms.quantities and isinstance(demand, FixedDemand) and demand.quantity:
        terms = changed(terms, quantities=[demand.quantity])
    return changed(project, status="quote" if is_quote else "order", quote=terms)


def _with_term(name: str, project: Project, value: Any) -> Project:
    """The job with this term of its quote changed. None restores the default."""
    value = QuoteTerms.model_fields[name].default if value is None else value
    return changed(project, quote=changed(project.quote, **{name: value}))


def _with_share(name: str, project: Project, percent: float | None) -> Project:
    return _with_term(name, project, None if percent is None else percent / 100)


def show_terms() -> None:
    project = session.project()
    terms = project.quote
    quantities, margin, chance, stock = st.columns([5, 3, 3, 3])
    with quantities:
        inputs.bound(
            st.text_input,
            "Quantities",
            ", ".join(map(str, terms.quantities)),
            lambda project, text: _with_term("quantities", project, typed.typed_counts(text)),
            key="quantities",
            placeholder="Up to ten, such as 100, 250, 1000",
            autocomplete="off",
        )
    for name, column, label, help_text in (
        (
            "margin",
            margin,
            "Margin (% of the price)",
            "Of the price: at 25%, a cost of 75 sells for 100.",
        ),
        ("chance", chance, "On-time chance (%)", "A surer date is a later one."),
    ):
        with column:
            shown, apply = 100 * getattr(terms, name), partial(_with_share, name)
            inputs.number(label, shown, apply, key=name, read=typed.typed_percent, help=help_text)
    with stock:
        if any(part.on_hand for part in project.components):
            st.space("small")
            inputs.bound(
                st.toggle,
                "Count free stock",
                terms.count_stock,
                partial(_with_term, "count_stock"),
                key="count_stock",
                help="Pieces that no live job needs. They are charged at their listed price.",
            )


def show_addressee() -> None:
    terms = session.project().quote
    customer, days = partial(_with_term, "customer"), partial(_with_term, "valid_days")
    inputs.bound(st.text_input, "Customer", terms.customer, customer, key="customer")
    inputs.number("Valid for (days)", terms.valid_days, days, key="valid", read=typed.typed_days)
