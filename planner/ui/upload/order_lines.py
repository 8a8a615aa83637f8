"""Uploading an open-order report."""

import streamlit as st

from planner import wording
from planner.examples.templates import order_lines_template
from planner.files import OrderLines
from planner.files.order_lines import ORDER_LINES, order_lines_from
from planner.ui import session
from planner.ui.columns import AS_IS, date_column
from planner.ui.upload.flow import Upload, show_upload
from planner.ui.upload.preview import show_rows


def upload_order_lines(key: str) -> tuple[str, OrderLines] | None:
    upload = Upload(
        name="Open orders",
        button="Use this report",
        layout=ORDER_LINES,
        template=order_lines_template,
        read=lambda reading, choices: order_lines_from(reading, choices.as_of, session.today()),
        summary=_summary,
        preview=_preview,
    )
    return show_upload(upload, key)


def _summary(report: OrderLines) -> str:
    lines = report.lines
    due = ~lines["closed"] & ~(lines["received"] >= lines["quantity"])
    return f"{wording.count(len(lines), 'order line')}, {due.sum():,} with pieces still due."


def _preview(report: OrderLines) -> None:
    columns = {
        "order_number": "Order",
        "supplier": "Supplier",
        "part": "Part",
        "quantity": st.column_config.NumberColumn("Ordered", format=AS_IS),
        "received": st.column_config.NumberColumn("Accepted", format=AS_IS),
        "rejected": st.column_config.NumberColumn("Rejected", format=AS_IS),
        "latest_promise": date_column("Promised"),
        "closed": "Closed short",
    }
    show_rows(report.lines, columns)
