"""Uploading a bill of materials: the first fills the job, and a later one revises it."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from planner import wording
from planner.errors import InputError
from planner.files import BillOfMaterials, format_price_breaks, same_currency
from planner.project import Project
from planner.project.edit import changed
from planner.project.ordering import order_lines
from planner.project.parts_table import LABELS
from planner.project.revision import Change, Revision, revised, revision_of
from planner.ui import figures, inputs, results, session
from planner.ui.columns import table_height
from planner.ui.text import literal
from planner.ui.upload import upload_components

_PENDING = "bill under review"
_MIXED_CURRENCY = "mixed currency"
_ROWS_IN_VIEW = 8


def show_upload(project: Project) -> None:
    state = st.session_state
    if _PENDING in state:
        with st.container(border=True):
            _review(project, *state[_PENDING])
        return
    title = (
        "Upload a revised bill of materials" if project.components else "Upload a bill of materials"
    )
    with st.expander(title, icon=":material/upload:"):
        if not (uploaded := upload_components("bill of materials")):
            return
        if project.components:
            state[_PENDING] = uploaded
            st.rerun()
        name, bill = uploaded
        inputs.save_and_rerun(partial(_first_bill, bill), f"the upload of {name}")


def _first_bill(bill: BillOfMaterials, project: Project) -> Project:
    # Amounts that are already entered keep their currency.
    currency = project.currency if project.order.price is not None else bill.currency
    project = changed(project, currency=currency or project.currency)
    _note_currency(bill, project)
    return revised(project, revision_of(project, bill), ())


def _review(project: Project, name: str, bill: BillOfMaterials) -> None:
    heading, after = st.container(), None
    try:
        revision = revision_of(project, bill)
        heading.markdown(f"##### {literal(name)}: {_summary(revision)}")
        if mixed := _mixed(bill.currency, project.currency):
            st.warning(literal(mixed))
        taken = _chosen_changes(project, revision)
        keep = bool(revision.gone) and st.checkbox("Keep the parts that are not in this file")
        after = revised(project, revision, taken, keep_gone=keep)
    except InputError as error:
        st.error(literal(error))
    if after:
        _show_effect(project, after)
    with st.container(horizontal=True):
        accepted = st.button("Revise the parts", type="primary", disabled=after is None)
        st.button("Discard this file", on_click=session.forget, args=(_PENDING,))
    if accepted and after:
        del st.session_state[_PENDING]
        _note_currency(bill, project)
        inputs.save_and_rerun(lambda _: after, f"the revision from {name}")


def _summary(revision: Revision) -> str:
    altered = len({change.part for change in revision.changes})
    counts = {"new": len(revision.new), "gone": len(revision.gone), "changed": altered}
    said = [f"{wording.count(n, 'part is', 'parts are')} {what}" for what, n in counts.items() if n]
    return f"{wording.listed(said)}." if said else "nothing has changed."


def _chosen_changes(project: Project, revision: Revision) -> list[Change]:
    """Shows all that differs. Only a change of value can be ticked."""
    parts, changes = project.components, revision.changes
    on_order = {part for _, _, line, part in order_lines(project) if line.still_due}
    if revision.new:
        st.markdown(f"**New:** {literal(wording.listed([line.part for line in revision.new], 40))}")
    if revision.gone:
        names = [parts[i].part + " (on order: to cancel)" * (i in on_order) for i in revision.gone]
        st.markdown(f"**Gone:** {literal(wording.listed(names, 40))}")
    if revision.new and revision.gone:
        st.caption("If a part is only renamed, rename it in the table below. It keeps its orders.")
    if not changes:
        return []
    doubts = sum(bool(change.doubt) for change in changes)
    label = f"Take the {wording.count(doubts, 'change')} in question too"
    overwrite = bool(doubts) and st.checkbox(label)
    changes = sorted(changes, key=lambda change: not change.doubt)
    table = pd.DataFrame(
        {
            "Take": overwrite or not change.doubt,
            "Part": parts[change.part].part,
            "What": LABELS[change.field],
            "Now": _shown(change.field, change.old),
            "In the file": _shown(change.field, change.new),
            "In question, as": change.doubt,
        }
        for change in changes
    )
    table = table if doubts else table.drop(columns="In question, as")
    height = table_height(min(len(table), _ROWS_IN_VIEW))
    chosen = st.data_editor(table, disabled=list(table.columns[1:]), hide_index=True, height=height)
    return [change for change, take in zip(changes, chosen["Take"], strict=True) if take]


def _shown(field: str, value: Any) -> str:
    if field == "price_breaks":
        return format_price_breaks([(each.quantity, each.unit_cost) for each in value])
    if isinstance(value, int | float):
        return wording.plain(100 * value if field == "scrap" else value, grouped=True)
    return str(value or "")


def _show_effect(before: Project, after: Project) -> None:
    try:
        with st.spinner("Planning with this revision…"):
            plan = results.plan_of(after)
    except InputError as error:
        st.info(literal(f"After this revision: {error}"))
        return
    try:
        baseline = results.plan_of(before)
    except InputError:
        baseline = None
    figures.show_metrics(plan, figures.main_metrics(plan, baseline))
    if baseline:
        now, then = (sum(order.spend for order in each.orders) for each in (plan, baseline))
        amounts = [wording.money(amount, after.currency) for amount in (now, then)]
        st.caption(literal("Still to order: {}, against {} before.".format(*amounts)))


def _note_currency(bill: BillOfMaterials, project: Project) -> None:
    st.session_state[_MIXED_CURRENCY] = (_mixed(bill.currency, project.currency), project.currency)


def _mixed(theirs: str | None, ours: str) -> str:
    if not theirs or same_currency(theirs, ours):
        return ""
    return (
        f"The file's prices are in {theirs} and this project is in {ours}. Nothing was converted: "
        "change the currency above, or upload the file again with an exchange rate."
    )


def show_mixed_currency(project: Project) -> None:
    mixed, currency = st.session_state.get(_MIXED_CURRENCY, ("", ""))
    if mixed and currency == project.currency:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(literal(mixed))
            st.button("Got it", on_click=session.forget, args=(_MIXED_CURRENCY,))
