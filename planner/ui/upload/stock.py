"""Uploading a stock list."""

from planner import wording
from planner.examples.templates import stock_template
from planner.files import StockList
from planner.files.stock import STOCK, stock_from
from planner.ui import session
from planner.ui.upload.flow import Upload, show_upload


def upload_stock(key: str) -> tuple[str, StockList] | None:
    upload = Upload(
        name="Stock list",
        button="Use this stock",
        layout=STOCK,
        template=stock_template,
        read=lambda reading, _: stock_from(reading, session.today()),
        summary=_summary,
        figures=lambda found: found.stock["quantity"].to_frame("Free pieces"),
    )
    return show_upload(upload, key)


def _summary(found: StockList) -> str:
    stocked = (found.stock["quantity"] > 0).sum()
    return f"{wording.count(len(found.stock), 'part')}, {stocked:,} in stock."
