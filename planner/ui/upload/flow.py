"""The steps that every upload shares: the result first, then how the file was read."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import pandas as pd
import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from planner.files.columns.layout import Layout
from planner.files.columns.reading import MissingColumnError, Reading
from planner.files.options import AmbiguityError
from planner.ui.downloads import download_button
from planner.ui.text import literal
from planner.ui.upload import choices
from planner.ui.upload.draft import Choices, Draft
from planner.ui.upload.grid import Outcome, show_grid

# A smaller file is read before a progress bar could be seen.
_LARGE_BYTES = 2**19


Result = TypeVar("Result", bound=Outcome)


@dataclass(frozen=True)
class Upload(Generic[Result]):
    """What sets one kind of upload apart.

    Attributes:
        name: What the file holds, as in "Bill of materials".
        button: The label of the button that accepts it.
        summary: What was read, in a sentence.
        figures: What each row was read as, by its number, to show beside its cells.
        question: Asks which of several readings is right.
        warnings: Those that the question does not cover.
        ask: Draws the fields that stand before the button.
        detail: A line under the summary.
        complete: Asks for whatever else the file needs before it can be read.
        obstacle: Says why what was read cannot be accepted yet, or gives "".
    """

    name: str
    button: str
    layout: Layout
    template: Callable[[], bytes]
    read: Callable[[Reading, Choices], Result]
    summary: Callable[[Result], str]
    figures: Callable[[Result], pd.DataFrame] = lambda _: pd.DataFrame()
    question: Callable[[Draft[Result], Result], None] = lambda *_: None
    warnings: Callable[[Result], list[str]] = lambda result: result.warnings
    ask: Callable[[Draft[Result]], None] = lambda _: None
    detail: Callable[[Result], str] = lambda _: ""
    complete: Callable[[Draft[Result], UploadedFile], None] = lambda *_: None
    obstacle: Callable[[Result], str] = lambda _: ""


def show_upload(upload: Upload[Result], key: str) -> tuple[str, Result] | None:
    """Draw an upload. It gives the file's name and result on the run that accepts it."""
    state = st.session_state
    # A new key is the only way to empty the uploader.
    used = state.get(f"{key} used", 0)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        # No list of endings: the contents decide, and ERPs give their exports all sorts.
        file = st.file_uploader(f"{upload.name} (Excel, CSV or ods)", key=f"{key} file {used}")
        download_button(
            "Template",
            upload.template,
            f"{upload.name} template.xlsx",
            key=f"{key} template",
            help="A workbook to fill in. Your own export should work as it is.",
        )
    if file is None:
        state.pop(f"{key} draft", None)
        return None
    draft: Draft[Result] | None = state.get(f"{key} draft")
    if draft is None or draft.key != f"{key} {file.file_id}":
        draft = state[f"{key} draft"] = Draft(f"{key} {file.file_id}", upload.layout, upload.read)
    read_draft(draft, file)
    with st.container():
        upload.complete(draft, file)
    if not _show_draft(upload, draft, key) or draft.result is None:
        return None
    draft.remember_columns()
    state[f"{key} used"] = used + 1
    del state[f"{key} draft"]
    return file.name, draft.result


def read_draft(draft: Draft[Any], file: UploadedFile) -> None:
    """Read the file again if a choice has changed, with a progress bar if it is large."""
    bar, shown = st.empty(), -1

    def progress(share: float) -> None:
        nonlocal shown
        if file.size >= _LARGE_BYTES and (percent := min(100, int(100 * share))) != shown:
            shown = percent
            bar.progress(percent, f"Reading {literal(file.name)}…")

    if draft.is_stale:
        progress(0)
        draft.read(file.getvalue, progress)
        bar.empty()


def _show_draft(upload: Upload[Result], draft: Draft[Result], key: str) -> bool:
    """Draw the result, its questions and the grid, and say whether the user accepts the file.

    Each part has a container of its own, so that none jumps about.
    """
    result, accepted = draft.result, False
    obstacle = "" if result is None else upload.obstacle(result)
    with st.container():
        if result is not None:
            st.markdown(f"##### {literal(upload.summary(result))}")
            if detail := upload.detail(result):
                st.markdown(literal(detail))
            upload.question(draft, result)
            if warnings := upload.warnings(result):
                bullet = "- " if len(warnings) > 1 else ""
                st.warning("\n".join(bullet + literal(warning) for warning in warnings))
            if obstacle:
                st.warning(literal(obstacle))
        elif isinstance(draft.error, MissingColumnError):
            remedy = "If it has another name, find it below and choose what it holds."
            st.error(f"{literal(draft.error.cause)} {remedy}")
        elif not isinstance(draft.error, AmbiguityError):
            st.error(literal(draft.error))
    with st.container():
        choices.show_questions(draft)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        choices.show_sheet(draft)
        upload.ask(draft)
        if result is not None:
            accepted = st.button(
                upload.button, key=f"{key} use", type="primary", disabled=bool(obstacle)
            )
    with st.container():
        show_grid(draft, result, None if result is None else upload.figures(result))
    with st.container():
        choices.show_options(draft)
    return accepted and not obstacle
