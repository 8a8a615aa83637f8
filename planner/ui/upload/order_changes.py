"""Uploading a customer's past orders."""

import pandas as pd

from planner import wording
from planner.examples.templates import order_changes_template
from planner.files import OrderChanges
from planner.files.order_changes import ORDER_CHANGES, order_changes_from
from planner.ui.upload.flow import Upload, show_upload


def upload_order_changes(key: str) -> tuple[str, OrderChanges] | None:
    upload = Upload(
        name="First and final quantities",
        button="Use this record",
        layout=ORDER_CHANGES,
        template=order_changes_template,
        read=lambda reading, _: order_changes_from(reading),
        summary=_summary,
    )
    return show_upload(upload, key)


def _table(changes: OrderChanges) -> pd.DataFrame:
    return pd.DataFrame(
        {"first_quantity": changes.first_quantities, "final_quantity": changes.final_quantities}
    )


def _summary(changes: OrderChanges) -> str:
    orders = _table(changes)
    change = orders["final_quantity"] - orders["first_quantity"]
    return (
        f"{wording.count(len(orders), 'past order')}: {(change > 0).sum():,} grew, "
        f"{(change < 0).sum():,} shrank and {(change == 0).sum():,} stayed the same."
    )
