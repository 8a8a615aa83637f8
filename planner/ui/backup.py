"""Backing up and restoring the whole database, for a visitor who owns all of it."""

import streamlit as st

from planner.errors import InputError
from planner.storage.backup import backup_of, restore_from
from planner.ui import session
from planner.ui.downloads import download_button
from planner.ui.text import literal

_MADE, _RESTORED = "backup made", "restored"


def show_backup() -> None:
    if session.visitor().hosted:
        return
    with st.expander("Back up or restore all saved work", key="backup fold"):
        _offer_backup()
        _offer_restore()


def show_restored() -> None:
    """Say that a backup was restored. It stands at the top, since the whole page changed."""
    if words := st.session_state.get(_RESTORED):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            st.success(literal(words))
            st.button("Got it", key="restore seen", on_click=session.forget, args=(_RESTORED,))


def _offer_backup() -> None:
    """Buttons to make a backup and to download it.

    It is made first and then downloaded, because a download cannot say why it failed.
    """
    state, browser_tab = st.session_state, session.browser_tab()
    if _MADE in state and state[_MADE][0] != browser_tab.snapshot.versions:
        del state[_MADE]
    with st.container(horizontal=True):
        if st.button("Make a backup"):
            session.forget(_MADE)
            try:
                with st.spinner("Checking every record…"):
                    state[_MADE] = browser_tab.snapshot.versions, backup_of(browser_tab.store.path)
            except InputError as error:
                st.error(literal(error))
        if _MADE in state:
            content, name = state[_MADE][1], f"Kit Planner backup {session.today()}.sqlite"
            download_button(
                "Download the backup", lambda: content, name, key="backup", type="primary"
            )


def _offer_restore() -> None:
    state = st.session_state
    restores = state.get("restores", 0)
    file = st.file_uploader("Restore a backup", key=f"backup file {restores}")
    if not (file and st.button("Replace all saved work with this backup")):
        return
    try:
        with st.spinner("Checking every record…"):
            kept = restore_from(file.getvalue(), file.name, session.browser_tab().store.path)
    except InputError as error:
        st.error(literal(error))
        return
    state[_RESTORED] = f"Restored {file.name}." + f" What it replaced is kept in {kept}" * bool(
        kept
    )
    state["restores"] = restores + 1
    session.start_afresh()
    st.rerun()
