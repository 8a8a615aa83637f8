"""The second file or sheet of a history whose receipts are apart from its orders."""

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from planner.files.history.joined import holds_receipts, lacks_receipts
from planner.files.history.layout import RECEIPTS
from planner.history import History
from planner.ui.text import literal
from planner.ui.upload import choices
from planner.ui.upload.draft import Draft
from planner.ui.upload.flow import read_draft
from planner.ui.upload.grid import show_grid


def ask_for_receipts(orders: Draft[History], file: UploadedFile) -> None:
    """Offer a second upload if the orders need one, and hand them what it holds."""
    receipts = _receipts(orders, file) if lacks_receipts(orders.match) else None
    state = receipts and receipts.table and (receipts, receipts.table, receipts.choices)
    if state != orders.choices.receipts:
        orders.choose("receipts", state)
        read_draft(orders, file)
    if orders.companion and lacks_receipts(orders.match):
        with st.expander("The receipts, as they were read"):
            choices.show_sheet(orders.companion)
            show_grid(orders.companion, orders.companion.reading)


def _receipts(orders: Draft[History], file: UploadedFile) -> Draft[None] | None:
    """The draft of the receipts, from a second file or another sheet, if there is one."""
    if orders.table is None:
        return None
    second = st.file_uploader("Receipts, if they are in another file", key=f"{orders.key} receipts")
    if second is None and len(orders.sheets) < 2:
        orders.companion = None
        return None
    source, besides = second or file, None if second else orders.table.sheet
    key = f"{orders.key} receipts {source.file_id} {besides}"
    if orders.companion is None or orders.companion.key != key:
        orders.companion = Draft(key, RECEIPTS, lambda *_: None, besides)
    draft = orders.companion
    read_draft(draft, source)
    fits = draft.table is not None and holds_receipts(draft.table, orders.match)
    used = bool(second or fits or draft.choices.sheet or draft.choices.columns)
    if used and draft.error:
        st.error(f"Receipts: {literal(draft.error)}")
    return draft if used else None
