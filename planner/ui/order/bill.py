"""Uploading a bill of materials: the first fills the job, and a later one revises it."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from planner import wording
from planner.errors import InputError
from planner.files import BillOfMaterials, format_price_breaks
from planner.files.report import format_sources
from planner.project import Project
from planner.project.edit import changed
from planner.project.ordering import order_lines
from planner.project.respelling import supplier_changes
from planner.project.revision import COMPARED, Change, Revision, revised, revision_of
from planner.ui import figures, inputs, results, session
from planner.ui.columns import table_height
from planner.ui.text import literal
from planner.ui.upload import upload_components
from planner.ui.upload.components import other_currency

_PENDING = "bill under review"
_ROWS_IN_VIEW = 8


def show_upload(project: Project) -> None:
    state = session.browser_tab().drafts
    if _PENDING in state:
        with st.container(border=True):
            _review(project, *state[_PENDING])
        return
    title = (
        "Upload a revised bill of materials" if project.components else "Upload a bill of materials"
    )
    with st.expander(title, icon=":material/upload:"):
        if not (uploaded := upload_components(session.job_key("bill of materials"))):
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
    return revised(project, revision_of(project, bill), ())


def _review(project: Project, name: str, bill: BillOfMaterials) -> None:
    heading, after = st.container(), None
    try:
        revision = revision_of(project, bill)
        heading.markdown(f"##### {literal(name)}: {_summary(revision)}")
        if mixed := other_currency(bill, project):
            raise InputError(f"{mixed} To give a rate, discard the file and upload it again.")
        taken = _chosen_changes(project, revision)
        keep_gone = bool(revision.gone) and st.checkbox("Keep the parts that are not in this file")
        drop_typed = bool(revision.typed) and st.checkbox("Remove the parts that you typed")
        after = revised(project, revision, taken, keep_gone=keep_gone, keep_typed=not drop_typed)
    except InputError as error:
        st.error(literal(error))
    if after:
        for words in supplier_changes(project, after):
            st.warning(literal(words))
        _show_effect(project, after)
    with st.container(horizontal=True):
        accepted = st.button("Revise the parts", type="primary", disabled=after is None)
        st.button("Discard this file", on_click=_forget_the_file)
    if accepted and after:
        inputs.save_and_rerun(lambda _: after, f"the revision from {name}", _forget_the_file)


def _forget_the_file() -> None:
    session.browser_tab().drafts.pop(_PENDING, None)


def _summary(revision: Revision) -> str:
    altered = len({change.part for change in revision.changes})
    counts = {"new": len(revision.new), "gone": len(revision.gone), "different": altered}
    said = [f"{wording.count(n, 'part is', 'parts are')} {what}" for what, n in counts.items() if n]
    return f"{wording.listed(said)}." if said else "all its parts are as in the job."


def _chosen_changes(project: Project, revision: Revision) -> list[Change]:
    """Show how the file differs from the job, and give the changes that are ticked."""
    parts, changes = project.components, revision.changes
    on_order = {part for _, _, line, part in order_lines(project) if line.still_due}
    if revision.new:
        st.markdown(f"**New:** {literal(wording.listed([line.part for line in revision.new], 40))}")
    if revision.gone:
        names = [parts[i].part + " (on order: to cancel)" * (i in on_order) for i in revision.gone]
        st.markdown(f"**Gone:** {literal(wording.listed(names, 40))}")
    if revision.typed:
        names = [parts[index].part for index in revision.typed]
        st.markdown(f"**Typed by you, and not in the file:** {literal(wording.listed(names, 40))}")
    if revision.new and (revision.gone or revision.typed):
        st.caption("If a part is only renamed, rename it in the table below. It keeps its orders.")
    if not changes:
        return []
    in_question = sum(bool(change.reason_to_ask) for change in changes)
    label = f"Also take the {wording.count(in_question, 'change')} to check"
    overwrite = bool(in_question) and st.checkbox(label)
    changes = sorted(changes, key=lambda change: not change.reason_to_ask)
    table = pd.DataFrame(
        {
            "Take": overwrite or not change.reason_to_ask,
            "Part": parts[change.part].part,
            "What": COMPARED[change.field],
            "Now": _shown(change.field, change.old),
            "In the file": _shown(change.field, change.new),
            "Why to check it": change.reason_to_ask,
        }
        for change in changes
    )
    table = table if in_question else table.drop(columns="Why to check it")
    height = table_height(min(len(table), _ROWS_IN_VIEW))
    chosen = st.data_editor(table, disabled=list(table.columns[1:]), hide_index=True, height=height)
    return [change for change, take in zip(changes, chosen["Take"], strict=True) if take]


def _shown(field: str, value: Any) -> str:
    if field == "price_breaks":
        return format_price_breaks([(each.quantity, each.unit_cost) for each in value])
    if field == "other_sources":
        return format_sources(
            each.model_dump(exclude_defaults=True, exclude={"price_breaks"}) for each in value
        )
    if isinstance(value, bool):
        return "Yes" if value else "No"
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
