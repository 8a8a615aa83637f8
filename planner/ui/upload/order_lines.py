"""Uploading an open-order report."""

import pandas as pd

from planner import wording
from planner.examples.templates import order_lines_template
from planner.files import OrderLines
from planner.files.order_lines import ORDER_LINES, order_lines_from
from planner.ui import session
from planner.ui.upload.flow import Upload, show_upload


def upload_order_lines(key: str) -> tuple[str, OrderLines] | None:
    upload = Upload(
        name="Open orders",
        button="Use this report",
        layout=ORDER_LINES,
        template=order_lines_template,
        read=lambda reading, choices: order_lines_from(reading, choices.as_of, session.today()),
        summary=_summary,
        figures=_figures,
    )
    return show_upload(upload, key)


def _summary(report: OrderLines) -> str:
    lines = report.lines
    due = ~lines["closed"] & ~(lines["received"] >= lines["quantity"])
    return f"{wording.count(len(lines), 'order line')}, {due.sum():,} with pieces still due."


def _figures(report: OrderLines) -> pd.DataFrame:
    labels = {
        "quantity": "Ordered",
        "received": "Accepted",
        "latest_promise": "Promised",
        "closed": "Closed short",
    }
    return report.lines.set_index("row")[list(labels)].rename(columns=labels)
