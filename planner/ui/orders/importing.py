"""Bringing the order book up to date from the ERP's open-order report."""

from dataclasses import dataclass, field
from functools import partial

import pandas as pd
import streamlit as st

from planner import wording
from planner.desk.desk import Desk
from planner.desk.erp import Comparison, Difference, compare, with_differences
from planner.desk.new_lines import ALL_JOBS, NO_JOB
from planner.desk.stock_list import arrived_among_stock
from planner.errors import InputError
from planner.files import OrderLines
from planner.report.open_orders import difference_in_words, jobs_named
from planner.ui import charts, session
from planner.ui.columns import table_height
from planner.ui.desk.changing import change
from planner.ui.picking import pick
from planner.ui.text import literal
from planner.ui.upload import upload_order_lines

_PENDING = "open orders under review"
_QUESTIONS_AT_ONCE = 6
_NOTES_SHOWN = 5


@dataclass
class _Review:
    """A report that is not used yet. It is compared again when the desk or an answer changes."""

    report: OrderLines
    answers: dict[int, str] = field(default_factory=dict)
    compared_with: tuple[Desk, dict[int, str]] | None = None
    found: Comparison = field(default_factory=Comparison)


def show_import(*, with_example: bool = False) -> None:
    """Upload an open-order report, show how it differs, and take what is ticked.

    `with_example` saves the open example, if it is not, so that it is among the jobs.
    """
    state, browser_tab = st.session_state, session.browser_tab()
    if _PENDING not in state:
        st.caption(
            "Upload your ERP's list of open orders. It updates all your live jobs, and you see "
            "what it changes before it does."
        )
        if uploaded := upload_order_lines("open orders upload"):
            if with_example and browser_tab.saved is None:
                browser_tab.start(browser_tab.project)
            state[_PENDING] = _Review(uploaded[1])
            st.rerun()
        return
    review: _Review = state[_PENDING]
    desk = browser_tab.desk
    if review.compared_with != (desk, review.answers):
        with st.spinner("Comparing it with your orders…"):
            review.found = compare(desk, review.report, review.answers)
        review.compared_with = desk, dict(review.answers)
    with st.container():
        for fault in review.found.faults[:_NOTES_SHOWN]:
            st.error(f"{literal(fault)} That line is left out.")
        _ask(desk, review)
    taken = _ticked(desk, review.found)
    for note in review.found.notes[-_NOTES_SHOWN:]:
        st.caption(literal(note))
    _warn_of_stock(desk, taken)
    lines = sum({x.subject: x.lines for x in taken}.values())
    with st.container(horizontal=True):
        label = f"Update {wording.count(lines, 'line')}"
        update = st.button(label, type="primary", disabled=not lines)
        st.button("Discard this file", on_click=session.forget, args=(_PENDING,))
    if update:
        edit = partial(_updated, desk, taken)
        change(edit, "the update from the open orders", forget=_PENDING)


def _updated(seen: Desk, taken: list[Difference], desk: Desk) -> Desk:
    if desk.book != seen.book:
        raise InputError("the orders were changed meanwhile. Check the differences again.")
    return with_differences(desk, taken)


def _ask(desk: Desk, review: _Review) -> None:
    if not (questions := review.found.questions):
        return
    st.warning(
        f"{wording.count(len(questions), 'line')} could belong to more than one job. "
        "One that you do not give to a job is left out."
    )
    for offer in charts.paged(questions, "questions", _QUESTIONS_AT_ONCE):
        row, key = offer.row, f"whose is {offer.row.row} of {id(review)}"
        names = {job_id: desk.name(job_id) for job_id in offer.jobs}
        names[ALL_JOBS] = "All that need it, the earliest first"
        answer = review.answers.get(row.row)
        pick(
            literal(f"Row {row.row}: {offer.title} from {wording.supplier(row.supplier)}"),
            names,
            index=list(names).index(answer) if answer in names else None,
            key=key,
            placeholder="Which job is it for?",
            on_change=partial(_answer, review, row.row, key),
        )


def _answer(review: _Review, row: int, key: str) -> None:
    review.answers[row] = st.session_state[key] or NO_JOB


def _warn_of_stock(desk: Desk, taken: list[Difference]) -> None:
    after = with_differences(desk, taken) if desk.settings.stock.rows else desk
    if parts := arrived_among_stock(desk, after):
        st.warning(
            f"This records receipts of {literal(wording.listed(parts))}. If your stock list "
            "has those pieces already, upload it again afterwards, or they count twice."
        )


def _ticked(desk: Desk, found: Comparison) -> list[Difference]:
    if not found.differences:
        if not found.questions:
            st.info("The file has nothing new on your jobs' orders or parts.")
        return []
    listed = sorted(found.differences, key=lambda each: (each.optional, not each.reason_to_ask))
    if in_question := sum(bool(each.reason_to_ask and not each.optional) for each in listed):
        st.warning(
            f"{wording.count(in_question, 'difference needs', 'differences need')} checking. "
            "Tick one to take the file's word for it."
        )
    table = pd.DataFrame(
        {
            "Use": not each.reason_to_ask,
            "Job": jobs_named(desk, each),
            "Order": each.number,
            "Supplier": each.supplier,
            "Part": each.new[0].part,
            "What is new": difference_in_words(desk, each),
            "Why to check it": each.reason_to_ask,
        }
        for each in listed
    )
    table = table if table["Why to check it"].any() else table.drop(columns="Why to check it")
    height = table_height(len(table))
    ticks = st.data_editor(table, disabled=list(table.columns[1:]), hide_index=True, height=height)
    chosen = {each for each, use in zip(listed, ticks["Use"], strict=True) if use}
    return [each for each in found.differences if each in chosen]
