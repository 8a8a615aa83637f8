"""The stock list on screen: who gets what, and the ways to change that."""

from functools import partial

import streamlit as st

from planner import wording
from planner.desk import reserving, stock_list
from planner.desk.desk import Desk
from planner.desk.reserving import Move
from planner.errors import InputError
from planner.files.cells.typed import typed_count
from planner.names import name_key
from planner.report.stock import move_in_words, share_table, spares_table, stock_table
from planner.ui import inputs, session
from planner.ui.columns import show_table
from planner.ui.desk.changing import change
from planner.ui.picking import pick
from planner.ui.results import progress_bar
from planner.ui.text import literal
from planner.ui.upload import upload_stock

_PENDING = "stock list under review"
_COUNTS = {
    name: st.column_config.NumberColumn(format="localized")
    for name in ("In stock", "This job gets", "Free")
}


def show_stock() -> None:
    desk = session.browser_tab().desk
    listed, used = len(desk.settings.stock.rows), sum(pool.listed for pool in desk.pools.values())
    if listed:
        st.markdown(
            f"#### Live jobs use {used:,} of the {wording.count(listed, 'part')} on the list."
        )
    else:
        st.markdown("#### There is no stock list yet.")
    words = "Each piece goes to the job that needs it first, unless you reserve it."
    if apart := [desk.name(job_id) for job_id in desk.live if not desk.jobs[job_id].draws_stock]:
        words += f" Not using this list: {wording.listed(apart)}. Tick Stock under Manage."
    st.caption(literal(words))
    advice = st.container()
    with st.container():
        if desk.pools:
            with st.spinner("Sharing out the stock…"):
                show_table(stock_table(desk), "", column_config=_COUNTS)
    _show_typing(desk)
    _show_upload(desk)
    _show_spares(desk)
    with advice:
        _show_better_uses(desk)


def show_share() -> None:
    """On a job's own page: what it gets of the shared stock, and who has the rest."""
    browser_tab = session.browser_tab()
    if not (browser_tab.saved and browser_tab.saved.content.draws_stock):
        return
    desk, job_id = browser_tab.desk, browser_tab.saved.id
    pools = [pool for pool in desk.pools.values() if job_id in pool.claims and pool.pieces]
    if any(pool.listed or len(pool.claims) > 1 for pool in pools):
        parts = wording.count(len(pools), "part")
        label = f"**Stock**: what this job gets of {parts}, and who has the rest"
        with (card := st.expander(label, key="stock share", on_change="rerun")):
            if card.open:
                show_table(share_table(desk, job_id), "", column_config=_COUNTS)
                st.caption("Change the counts, or reserve pieces, under Stock on the Jobs page.")


def _show_typing(desk: Desk) -> None:
    drawing = {job_id: desk.jobs[job_id] for job_id in desk.live if desk.jobs[job_id].draws_stock}
    parts = {name_key(x.part): x.part for each in drawing.values() for x in each.project.components}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        part = st.selectbox(
            "Part",
            sorted(parts.values()),
            None,
            key="stock part",
            accept_new_options=True,
            placeholder="Choose or type a part",
        )
        typed = st.text_input("Pieces", key="stock pieces", width=110, autocomplete="off")
        counting = st.button("Set as the stock count", disabled=not part)
        job_id = pick(
            "Or reserve them for", {each: desk.name(each) for each in drawing}, key="stock job"
        )
        to_reserve = st.button(
            "Reserve",
            disabled=not (part and job_id),
            help="Keeps these pieces for that job. 0 ends a reservation.",
        )
    if part and name_key(part) not in desk.pools and (known := desk.settings.stock.pieces(part)):
        st.caption(f"The list has {wording.plain(known, grouped=True)}, which no live job uses.")
    if part and (here := stock_list.received_by_jobs(desk).get(name_key(part))):
        st.caption(
            f"Your jobs have received {wording.plain(here, grouped=True)}, and count them already. "
            "Leave those out of the count."
        )
    if not part or not (counting or to_reserve):
        return

    def edit(desk: Desk) -> Desk:
        if (pieces := inputs.read_field("Pieces", typed_count, typed)) is None or pieces < 0:
            raise InputError("Type the number of pieces, 0 or more.")
        if to_reserve and job_id:
            return reserving.with_reserved(desk, job_id, {part: pieces})
        return stock_list.with_count(desk, part, pieces)

    change(edit, f"the count of {part}" if counting else f"reserving {part}")


def _show_upload(desk: Desk) -> None:
    state = st.session_state
    if _PENDING not in state:
        if not (uploaded := upload_stock("stock upload")):
            return
        state[_PENDING] = stock_list.counts_of(desk, uploaded[1])
        asked = stock_list.received_among(desk, state[_PENDING])
        if not (asked or stock_list.maybe_picked(desk, state[_PENDING])):
            _use_list(has_receipts=False, picked=[])
        st.rerun()
    picked = []
    if begun := stock_list.maybe_picked(desk, state[_PENDING]):
        st.markdown("Tick each job whose parts had left the stores when this list was made.")
        picked = [
            job_id
            for job_id, looks_so in begun.items()
            if st.checkbox(literal(desk.name(job_id)), looks_so, key=f"picked {job_id}")
        ]
    answers = {"Use this stock" + " after all" * (not begun): False}
    if both := stock_list.received_among(desk, state[_PENDING]):
        answers = {"Yes, take them off": True, "No, this is further stock": False}
        st.warning(
            f"Your jobs have received {literal(wording.listed(both))}, and count those pieces "
            "already. Are they in this list too?"
        )
    with st.container(horizontal=True):
        chosen = [answer for label, answer in answers.items() if st.button(label)]
        st.button("Discard this file", on_click=session.forget, args=(_PENDING,))
    if chosen:
        _use_list(has_receipts=chosen[0], picked=picked)


def _use_list(*, has_receipts: bool, picked: list[str]) -> None:
    counts = st.session_state[_PENDING]
    edit = partial(stock_list.with_list, counts=counts, has_receipts=has_receipts, picked=picked)
    change(edit, "the stock list", forget=_PENDING)


def _show_spares(desk: Desk) -> None:
    if not (table := spares_table(desk)).empty:
        st.subheader("Spares on your orders")
        st.caption(
            "Pieces beyond the most that their job may need. They go to other jobs that would "
            "have to order, and the job that gets them pays for them."
        )
        show_table(table, "", column_config=_COUNTS)


def _show_better_uses(desk: Desk) -> None:
    known, moves = st.session_state.get("better uses", (None, list[Move]()))
    if known is not desk:
        with progress_bar("Looking for a better use of the stock…") as progress:
            moves = reserving.better_uses(desk, progress)
        st.session_state["better uses"] = desk, moves
    for move in moves[:3]:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{literal(move_in_words(desk, move))}**", width="stretch")
            if st.button("Reserve them", key=f"move to {move.job_id}"):
                edit = partial(reserving.with_reserved, job_id=move.job_id, pieces=move.pieces)
                change(edit, f"reserving stock for {desk.name(move.job_id)}")
