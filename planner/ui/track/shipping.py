"""Recording that a release, or some of it, has shipped."""

from functools import partial

import streamlit as st

from planner import wording
from planner.desk.shipping import shipped
from planner.errors import InputError
from planner.files.cells.typed import typed_count
from planner.planning import Plan
from planner.report.claim import claim_workbook, excess_table
from planner.storage.store import new_id
from planner.ui import session
from planner.ui.desk.changing import change
from planner.ui.desk.closing import show_close
from planner.ui.downloads import download_button
from planner.ui.results import derived
from planner.ui.text import file_name, literal


def show_shipping(plan: Plan) -> None:
    """Offer to record a shipment, once some units can ship while the job goes on."""
    saved, order, first = session.browser_tab().saved, plan.project.order, plan.releases[0]
    ready = min(plan.buildable, first.quantity)
    if (
        not (saved and ready)
        or saved.content.link.closed
        or not (order.releases or order.partial_shipments)
    ):
        return
    key = session.job_key(f"ship {session.version()}")
    with st.container(horizontal=True, vertical_alignment="bottom", border=True):
        st.markdown(
            f"Parts are here for **{ready:,} of the {first.quantity:,}** units due on "
            f"{wording.day(first.due)}. Once they have left, record it.",
            width="stretch",
        )
        if ready == plan.quantity:
            show_close(saved.id, key=f"{key} all")
            return
        typed = st.text_input("Units shipped", str(ready), key=key, width=130, autocomplete="off")
        if not st.button("Mark as shipped", key=f"{key} done"):
            return
    try:
        units = typed_count(typed) or 0
        if units % 1:
            raise InputError("must be a whole number.")
    except InputError as error:
        st.error(literal(f"Units shipped: {error}"))
        return
    edit = partial(shipped, job_id=saved.id, units=int(units), new_id=new_id())
    change(edit, f"shipping {wording.count(units, 'unit')}")


def offer_claim(plan: Plan) -> None:
    """Offer the list of excess material to claim from the customer, if there is any."""
    if not (amount := derived(excess_table, plan)["Amount"].sum()):
        return
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        money = wording.money(amount, plan.project.currency)
        st.markdown(
            literal(
                f"{money} of material is no longer needed, and is not known to be cancellable."
            ),
            width="stretch",
        )
        name = file_name(f"Excess material {plan.project.name}", ".xlsx")
        download_button("Claim for the customer", partial(claim_workbook, plan), name, key="claim")
