"""Each supplier's terms: what an order costs, whether it ships in one box, and when it closes."""

from functools import partial

import streamlit as st

from planner import wording
from planner.files.cells.typed import typed_money
from planner.names import name_key
from planner.project import Project, Supplier
from planner.project.edit import with_supplier
from planner.ui import inputs, session
from planner.ui.order.closures import Span, show_closures


def show_terms() -> None:
    project = session.project()
    names = {name_key(part.supplier): part.supplier for part in project.components}
    if not names:
        st.caption("Enter the parts first.")
        return
    settings = project.supplier_settings()
    chosen, cost, together = st.columns(3, vertical_alignment="bottom")
    key = chosen.selectbox(
        "Supplier", list(names), format_func=lambda k: wording.supplier(names[k])
    )
    supplier = settings.get(key, Supplier(name=names[key]))
    with cost:
        inputs.number(
            "Cost of one order with it",
            supplier.order_cost,
            lambda project, amount: with_supplier(project, supplier.name, order_cost=amount),
            key=f"order cost of {key}",
            read=partial(typed_money, currency=project.currency),
            placeholder=f"The job's: {wording.money(project.order.order_cost, '')}",
        )
    with together:
        inputs.bound(
            st.checkbox,
            "It ships all its parts together",
            supplier.ships_together,
            lambda project, on: with_supplier(project, supplier.name, ships_together=on),
            key=f"ships together {key}",
        )

    def with_closures(project: Project, spans: list[Span]) -> Project:
        closures = [{"from": first, "to": last} for first, last in spans]
        return with_supplier(project, supplier.name, closures=closures)

    spans = [(each.first, each.last) for each in supplier.closures]
    show_closures("Supplier", spans, with_closures, f"closures of {key}")
    st.caption("Closed days, such as Lunar New Year, do not count towards a lead time.")
