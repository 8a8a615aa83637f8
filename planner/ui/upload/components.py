"""Uploading a bill of materials."""

from typing import Any

import streamlit as st

from planner import wording
from planner.errors import InputError
from planner.examples.templates import components_template
from planner.files import BillOfMaterials
from planner.files.cells.typed import as_typed, typed_count
from planner.files.components.layout import COMPONENTS
from planner.files.components.reader import components_from
from planner.project.parts_table import LABELS
from planner.ui.text import literal
from planner.ui.upload.choices import bound
from planner.ui.upload.draft import Draft
from planner.ui.upload.flow import Upload, show_upload
from planner.ui.upload.preview import show_rows


def upload_components(key: str) -> tuple[str, BillOfMaterials] | None:
    upload = Upload(
        name="Bill of materials",
        button="Use these parts",
        layout=COMPONENTS,
        template=components_template,
        read=lambda reading, choices: components_from(reading, choices.units),
        summary=_summary,
        preview=_preview,
        ask=_ask_units,
    )
    return show_upload(upload, key)


def _summary(bill: BillOfMaterials) -> str:
    parts = bill.components
    summary = wording.count(len(parts), "part")
    if suppliers := len(set(parts["supplier"]) - {""}):
        summary += f" from {wording.count(suppliers, 'supplier')}"
    costs = (parts["per_unit"] * parts["unit_cost"]).dropna()
    if len(costs):
        summary += f", costing {wording.price(costs.sum(), bill.currency or '')} a unit"
        if len(costs) < len(parts):
            summary += f" for the {len(costs):,} with a price"
    return f"{summary}."


def _ask_units(draft: Draft[BillOfMaterials]) -> None:
    def choose(text: str) -> None:
        try:
            draft.choose("units", typed_count(text) or (0 if text.strip() else 1))
        except InputError as error:
            st.toast(f"Number of units: {literal(error)}", icon=":material/error:", duration="long")

    if draft.result is not None or draft.choices.units != 1:
        bound(
            st.text_input,
            "How many finished units are its quantities for?",
            as_typed(draft.choices.units),
            choose,
            f"{draft.key} units",
            width=340,
            help="A distributor's cart is often for several. Quantities are divided by this.",
        )


def _preview(bill: BillOfMaterials) -> None:
    columns: dict[str, Any] = {
        name: st.column_config.TextColumn(LABELS[name], width="medium")
        for name in ("part", "supplier")
    }
    for name in ("per_unit", "unit_cost", "quoted_days"):
        columns[name] = st.column_config.NumberColumn(LABELS[name], format="plain")
    show_rows("**As read**", bill.components, columns)
