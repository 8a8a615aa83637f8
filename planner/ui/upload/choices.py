"""The widgets with which the user says how a file is to be read."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from planner.ui.text import literal
from planner.ui.upload.draft import Draft

FIELD_PIXELS = 230
# An option of None would show as the placeholder, and could not be picked again.
_UNSET = ""

# For each option: its label, the kinds of field that it affects, and its values in words.
_OPTIONS: dict[str, tuple[str, set[str], dict[str, str]]] = {
    "lead_time_unit": (
        "Lead time unit",
        {"duration"},
        {
            "days": "Calendar days",
            "working-days": "Working days",
            "weeks": "Weeks",
            "months": "Months",
        },
    ),
    "date_order": (
        "Date order",
        {"date"},
        {"day-first": "Day first", "month-first": "Month first", "year-first": "Year first"},
    ),
    "decimal": ("Decimal mark", {"number", "duration"}, {".": "Point: 1.5", ",": "Comma: 1,5"}),
}
_ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1254": "Turkish",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "cp949": "Korean",
    "gb18030": "Simplified Chinese",
    "big5": "Traditional Chinese",
    "mac_roman": "Old Mac",
    "cp850": "DOS",
}


def draft_field(
    widget: Callable[..., Any],
    label: str,
    shown: Any,
    choose: Callable[[Any], None],
    key: str,
    **options: Any,
) -> None:
    """Draw `widget` showing `shown`, and pass a new value to `choose`."""
    state = st.session_state
    if key not in state or state[key] != shown:
        state[key] = shown
    widget(label, key=key, on_change=lambda: choose(state[key]), **options)


def show_questions(draft: Draft[Any]) -> None:
    """Draw each question that the reader has asked about the file, with its answers."""
    for option, question in draft.questions.items():
        answers = {value: literal(meaning) for value, meaning in question.answers.items()}
        answer = getattr(draft.choices, option)
        draft_field(
            st.radio,
            f"**{literal(question.question)}**",
            answer if answer in answers else None,
            partial(draft.choose, option),
            f"{draft.key} question {option}",
            options=list(answers),
            format_func=answers.__getitem__,
            index=None,
            horizontal=True,
        )


def show_sheet(draft: Draft[Any]) -> None:
    if len(draft.sheets) > 1:
        draft_field(
            st.selectbox,
            "Sheet",
            draft.table.sheet if draft.table else draft.choices.sheet,
            partial(draft.choose, "sheet"),
            f"{draft.key} sheet",
            options=draft.sheets,
            width=FIELD_PIXELS,
        )


def show_options(draft: Draft[Any]) -> None:
    """Draw the options for how dates, numbers and letters are written, behind a switch."""
    table = draft.table
    if table is None and not draft.choices.encoding:
        return
    if table is None or st.toggle(
        "Change how dates, numbers or letters are read", key=f"{draft.key} more"
    ):
        contents = {field.contents for field in draft.layout.fields if field.name in draft.match}
        with st.container(horizontal=True):
            for option, (label, affected, values) in _OPTIONS.items():
                if contents & affected:
                    _show_option(draft, option, label, values)
            if table is None or table.sheet is None:
                _show_option(draft, "encoding", "Encoding", _ENCODINGS)


def _show_option(draft: Draft[Any], option: str, label: str, values: Mapping[str, str]) -> None:
    draft_field(
        st.selectbox,
        label,
        getattr(draft.choices, option) or _UNSET,
        lambda value: draft.choose(option, value or None),
        f"{draft.key} option {option}",
        options=[_UNSET, *values],
        format_func=lambda value: values.get(value, "From the file"),
        width=FIELD_PIXELS,
    )
