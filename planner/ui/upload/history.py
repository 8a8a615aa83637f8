"""Uploading a delivery history."""

from functools import partial

import pandas as pd
import streamlit as st

from planner import wording
from planner.examples.templates import history_template
from planner.files.cells.dates import FIRST_DATE
from planner.files.columns.reading import Reading
from planner.files.history.layout import HISTORY
from planner.files.history.reader import history_from
from planner.history import History
from planner.ui import session
from planner.ui.upload.choices import FIELD_PIXELS, draft_field
from planner.ui.upload.draft import Choices, Draft
from planner.ui.upload.flow import Upload, show_upload
from planner.ui.upload.receipts import ask_for_receipts


def upload_history(key: str) -> tuple[str, History] | None:
    upload = Upload(
        name="Purchase orders",
        button="Use these orders",
        layout=HISTORY,
        template=history_template,
        read=_read,
        summary=_summary,
        figures=_figures,
        ask=_ask_export_date,
        complete=ask_for_receipts,
    )
    return show_upload(upload, key)


def _read(orders: Reading, choices: Choices) -> History:
    receipts = choices.receipts and choices.receipts[0].begin(choices.receipts[1], choices)
    return history_from(orders, choices.as_of, receipts, session.today())


def _summary(history: History) -> str:
    orders = history.orders
    summary = wording.count(len(orders), "order line")
    if suppliers := len(set(orders["supplier"].unique()) - {""}):
        summary += f" from {wording.count(suppliers, 'supplier')}"
    if len(dates := orders["ordered"].dropna()):
        months = dict.fromkeys(f"{when:%B %Y}" for when in (dates.min(), dates.max()))
        summary += f", placed {'in' if len(months) == 1 else 'from'} {' to '.join(months)}"
    if waiting := int(orders["is_open"].sum()):
        summary += f". {waiting:,} {'is' if waiting == 1 else 'are'} still open"
    return f"{summary}."


def _ask_export_date(draft: Draft[History]) -> None:
    if shown := draft.choices.as_of or (draft.result and draft.result.as_of):
        draft_field(
            st.date_input,
            "Exported on",
            shown,
            partial(draft.choose, "as_of"),
            f"{draft.key} as of",
            value=None,
            min_value=FIRST_DATE,
            max_value=session.today(),
            format="YYYY-MM-DD",
            width=FIELD_PIXELS,
            help="The day on which the file left your system. Orders that are still open count as "
            "having taken at least until then. It starts as the last date in the file.",
        )


def _figures(history: History) -> pd.DataFrame:
    labels = {
        "ordered": "Ordered",
        "quoted_days": "Quoted lead time (days)",
        "days": "Took (days)",
        "is_open": "Still open",
    }
    return history.orders.set_index("row")[list(labels)].rename(columns=labels)
