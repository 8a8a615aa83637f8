"""Updating every job's orders from the ERP's open-order report."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from planner import wording
from planner.desk.importing import Sorting, sort_report, with_all_news
from planner.desk.office import Office
from planner.desk.stock_moves import arrived_among_stock
from planner.errors import InputError
from planner.files import OrderLines
from planner.project.order_import import News
from planner.report.open_orders import news_in_words
from planner.storage.store import StoreError
from planner.ui import charts, session
from planner.ui.desk.changing import change
from planner.ui.picking import pick
from planner.ui.text import literal
from planner.ui.upload import upload_order_lines

_PENDING = "open orders under review"
_QUESTIONS_AT_ONCE = 6


def show_import(*, with_example: bool = False) -> None:
    """`with_example` saves the open example, if it is not, so that it is among the jobs."""
    state, workspace = st.session_state, session.workspace()
    if _PENDING not in state:
        st.caption(
            "Upload your ERP's list of open orders. It updates all your live jobs, and you see "
            "what it changes before it does."
        )
        if uploaded := upload_order_lines("open orders upload"):
            if with_example and workspace.saved is None:
                workspace.start(workspace.project)
            state[_PENDING] = {"report": uploaded[1], "answers": {}}
            st.rerun()
        return
    pending, office = state[_PENDING], workspace.office
    if pending.get("sorted for") != (office, pending["answers"]):
        try:
            jobs = workspace.store.books(workspace.books, closed=True).jobs
        except StoreError as error:
            st.error(f"The saved jobs cannot be read: {literal(error)}")
            return
        jobs = {job: each for job, each in jobs.items() if not each.content.link.rescued}
        everything = replace(office, entries={job: each.content for job, each in jobs.items()})
        with st.spinner("Matching the lines to your jobs…"):
            pending["sorting"] = sort_report(everything, pending["report"], pending["answers"])
        pending["names"] = {job: everything.name(job) for job in jobs}
        pending["sorted for"] = office, dict(pending["answers"])
    sorting: Sorting = pending["sorting"]
    with st.container():
        _ask(pending["report"], sorting, pending["answers"], pending["names"])
    news = _ticked(office, sorting)
    _show_missing(office, sorting)
    _warn_of_stock(office, news)
    lines = sum(map(len, news.values()))
    with st.container(horizontal=True):
        label = f"Update {wording.count(lines, 'line')}"
        update = st.button(label, type="primary", disabled=not lines)
        st.button("Discard this file", on_click=session.forget, args=(_PENDING,))
    if update:
        change(
            partial(with_all_news, news=news), "the update from the open orders", forget=_PENDING
        )


def _ask(
    report: OrderLines, sorting: Sorting, answers: dict[int, str], names: dict[str, str]
) -> None:
    if not sorting.questions:
        return
    st.warning(
        f"{wording.count(len(sorting.questions), 'line')} could belong to more than one job. "
        "One that you do not give to a job is left out."
    )
    for row, jobs in charts.paged(list(sorting.questions.items()), "questions", _QUESTIONS_AT_ONCE):
        line, key = report.lines.iloc[row], f"whose is {row} of {id(report)}"
        order = f"{line['order_number']} from {wording.supplier(line['supplier'])}".strip()
        pieces = wording.plain(line["quantity"], grouped=True)
        pick(
            literal(f"Row {line['row']}: {pieces} {line['part']} on order {order}"),
            {job: names[job] for job in jobs},
            index=jobs.index(answers[row]) if answers.get(row) in jobs else None,
            key=key,
            placeholder="Which job is it for?",
            on_change=partial(_answer, answers, row, key),
        )


def _show_missing(office: Office, sorting: Sorting) -> None:
    lines = [
        f"{office.entries[job].project.purchase_orders[at.order].line_title(at.line)} "
        f"for {office.name(job)}"
        for job, places in sorting.missing.items()
        for at in places
        if job in office.entries
    ]
    if lines:
        st.warning(
            f"Open here, but not in the file: {literal(wording.listed(lines, 5))}. If that has "
            "come or was cancelled, record it on the job's Track page."
        )


def _warn_of_stock(office: Office, news: dict[str, list[News]]) -> None:
    # A line that is refused gives its reason on Update.
    with suppress(InputError):
        after = with_all_news(office, news) if office.desk.stock.rows else office
        if parts := arrived_among_stock(office, after):
            st.warning(
                f"This records receipts of {literal(wording.listed(parts))}. If your stock list "
                "has those pieces already, upload it again afterwards, or they count twice."
            )


def _answer(answers: dict[int, str], row: int, key: str) -> None:
    answers[row] = st.session_state[key] or ""


def _ticked(office: Office, sorting: Sorting) -> dict[str, list[News]]:
    found = [
        (job, each) for job, own in sorting.news.items() if job in office.entries for each in own
    ]
    if not found:
        if not sorting.questions:
            st.info("The file has nothing new on your jobs' orders or parts.")
        return {}
    table = pd.DataFrame(
        {
            "Use": each.likely,
            "Job": office.name(job),
            "Order": each.number,
            "Supplier": each.supplier,
            "Part": each.line["part"],
            "What is new": news_in_words(office.entries[job].project, each),
        }
        for job, each in found
    )
    ticks = st.data_editor(table, disabled=list(table.columns[1:]), hide_index=True)["Use"]
    news: dict[str, list[News]] = {}
    for (job, each), use in zip(found, ticks, strict=True):
        if use:
            news.setdefault(job, []).append(each)
    return news
