"""Backing up and restoring the whole database, for a visitor who owns all of it."""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import streamlit as st

from planner.errors import InputError
from planner.storage.backup import back_up, restore
from planner.ui import session
from planner.ui.downloads import download_button
from planner.ui.text import file_name, literal


def show_backup() -> None:
    if session.visitor().hosted:
        return
    state, database = st.session_state, session.workspace().store.path
    restores = state.get("restores", 0)
    with st.expander("Back up or restore all saved work"):
        name = f"Kit Planner backup {session.today()}.sqlite"
        download_button("Download a backup", partial(_backup, database), name, key="backup")
        file = st.file_uploader("Restore a backup", key=f"backup file {restores}")
        if file and st.button("Replace all saved work with this backup"):
            try:
                with TemporaryDirectory() as folder:
                    backup = Path(folder, file_name(file.name, ""))
                    backup.write_bytes(file.getvalue())
                    state["replaced"] = restore(backup, database)
            except InputError as error:
                st.error(literal(error))
                return
            state["restores"] = restores + 1
            session.start_afresh()
            st.rerun()
        if kept := state.get("replaced"):
            st.success(f"Restored. What it replaced is kept in {literal(kept)}")


def _backup(database: Path) -> bytes:
    with TemporaryDirectory() as folder:
        back_up(database, copy := Path(folder, "backup"))
        return copy.read_bytes()
