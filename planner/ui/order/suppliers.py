"""Each supplier's terms: what an order costs, whether it ships in one box, and when it closes."""

from functools import partial

import streamlit as st

from planner import wording
from planner.files.cells.typed import typed_money
from planner.project import Project, Supplier
from planner.project.edit import with_supplier
from planner.project.parts_table import typed_cancel_days
from planner.ui import inputs, session
from planner.ui.order.closures import Span, show_closures


def show_terms() -> None:
    project = session.project()
    names = {
        x.source_id: x.supplier for part in project.components for x in (part, *part.other_sources)
    }
    if not names:
        st.caption("Enter the parts first.")
        return
    settings = project.supplier_settings()
    chosen, cost, cancel, together = st.columns(4, vertical_alignment="bottom")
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
    with cancel:
        inputs.bound(
            st.text_input,
            "Free to cancel until (days before)",
            "" if supplier.cancel_days is None else str(supplier.cancel_days),
            lambda project, text: with_supplier(
                project, supplier.name, cancel_days=typed_cancel_days(text)
            ),
            key=f"cancel days of {key}",
            placeholder="Not known",
            help="The days before its promise until which an order can be cut free. Or type never.",
        )
    with together:
        inputs.bound(
            st.checkbox,
            "It schedules deliveries",
            supplier.schedules,
            lambda project, on: with_supplier(project, supplier.name, schedules=on),
            key=f"schedules {key}",
            help="It takes one order with several dates, and prices the total.",
        )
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
