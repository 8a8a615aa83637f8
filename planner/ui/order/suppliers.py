"""Each supplier's terms: what an order costs, whether it ships in one box, and when it closes."""

from datetime import date
from functools import partial

import streamlit as st

from planner import wording
from planner.files.cells.typed import typed_money
from planner.names import name_key
from planner.project import Supplier
from planner.project.edit import with_supplier
from planner.project.fields import FIRST_DAY, LAST_DAY
from planner.ui import inputs, session
from planner.ui.text import literal


def show_terms() -> None:
    project = session.project()
    names = {name_key(part.supplier): part.supplier for part in project.components}
    if not names:
        st.caption("Enter the parts first.")
        return
    settings = {name_key(each.name): each for each in project.suppliers}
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
    _show_closures(supplier, key)


def _show_closures(supplier: Supplier, key: str) -> None:
    def close(closures: list[object]) -> None:
        edit = partial(with_supplier, name=supplier.name, closures=closures)
        inputs.save_and_rerun(edit, "the supplier's closure")

    with st.container(horizontal=True, vertical_alignment="bottom"):
        days: list[date | None] = [
            st.date_input(
                label,
                None,
                FIRST_DAY,
                LAST_DAY,
                format="YYYY-MM-DD",
                width=160,
                key=f"{label} {key}",
            )
            for label in ("Closed from", "Closed until")
        ]
        help_text = "Such as Lunar New Year. Closed days do not count towards a lead time."
        adding = st.button("Add this closure", disabled=None in days, help=help_text)
    if adding:
        close([*supplier.closures, {"from": days[0], "to": days[1]}])
    for place, closure in enumerate(supplier.closures):
        with st.container(horizontal=True, vertical_alignment="center"):
            span = f"Closed from {wording.day(closure.first)} to {wording.day(closure.last)}"
            st.markdown(literal(span), width="content")
            if st.button("Remove", key=f"reopen {key} {place}"):
                close([*supplier.closures[:place], *supplier.closures[place + 1 :]])
