"""Uploading a stock list."""

import streamlit as st

from planner import wording
from planner.examples.templates import stock_template
from planner.files import StockList
from planner.files.stock import STOCK, stock_from
from planner.ui.columns import AS_IS
from planner.ui.upload.flow import Upload, show_upload
from planner.ui.upload.preview import show_rows


def upload_stock(key: str) -> tuple[str, StockList] | None:
    upload = Upload(
        name="Stock list",
        button="Use this stock",
        layout=STOCK,
        template=stock_template,
        read=lambda reading, _: stock_from(reading),
        summary=_summary,
        preview=_preview,
    )
    return show_upload(upload, key)


def _summary(found: StockList) -> str:
    stocked = (found.stock["quantity"] > 0).sum()
    return f"{wording.count(len(found.stock), 'part')}, {stocked:,} in stock."


def _preview(found: StockList) -> None:
    columns = {"part": "Part", "quantity": st.column_config.NumberColumn("Pieces", format=AS_IS)}
    show_rows(found.stock, columns)
