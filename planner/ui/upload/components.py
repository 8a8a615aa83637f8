"""Uploading a bill of materials."""

from typing import Any

import streamlit as st

from planner.errors import InputError
from planner.examples.templates import components_template
from planner.files import BillOfMaterials, same_currency
from planner.files.cells.typed import as_typed, typed_count, typed_number
from planner.files.components.layout import COMPONENTS
from planner.files.components.reader import components_from
from planner.files.report import bill_in_brief
from planner.project import Project
from planner.project.parts_table import LABELS
from planner.ui import session
from planner.ui.columns import AS_IS
from planner.ui.text import literal
from planner.ui.upload.choices import FIELD_PIXELS, draft_field
from planner.ui.upload.draft import Draft
from planner.ui.upload.flow import Upload, show_upload
from planner.ui.upload.preview import show_rows

_MOST_RATES = 8


def upload_components(key: str) -> tuple[str, BillOfMaterials] | None:
    upload = Upload(
        name="Bill of materials",
        button="Use these parts",
        layout=COMPONENTS,
        template=components_template,
        read=lambda reading, choices: components_from(
            reading, choices.units, choices.exchange_rates
        ),
        summary=lambda bill: _brief(bill)[0],
        detail=lambda bill: _brief(bill)[1],
        preview=_preview,
        ask=_ask,
        obstacle=lambda bill: other_currency(bill, session.project()),
    )
    return show_upload(upload, key)


def other_currency(bill: BillOfMaterials, project: Project) -> str:
    """Why its prices cannot be used as they are, or "". An empty job takes the bill's currency."""
    empty = project.order.price is None and not project.components
    if empty or not bill.currency or same_currency(bill.currency, project.currency):
        return ""
    return (
        f"The file's prices are in {bill.currency}, and this job is in {project.currency}. Give an "
        "exchange rate, or change the job's currency. A rate of 1 takes the numbers as they are."
    )


def _brief(bill: BillOfMaterials) -> tuple[str, str]:
    return bill_in_brief(bill.components, bill.currency or "")


def _ask(draft: Draft[BillOfMaterials]) -> None:
    _ask_units(draft)
    if draft.result is None:
        return
    ours, theirs = session.project().currency, draft.result.file_currencies
    # A project in $ is taken to be in the file's commonest kind of dollar.
    same = next((name for name in theirs if same_currency(name, ours)), None)
    for name in [name for name in theirs if name != same][:_MOST_RATES]:
        _ask_rate(draft, name, same or ours)


def _ask_rate(draft: Draft[BillOfMaterials], theirs: str, ours: str) -> None:
    rates = {
        name: rate for name, rate in (draft.choices.exchange_rates or {}).items() if name != ours
    }

    def choose(text: str) -> None:
        try:
            rate = typed_number(text)
            if rate is not None and not rate > 0:
                raise InputError("must be more than zero.")
        except InputError as error:
            st.toast(f"Exchange rate: {literal(error)}", icon=":material/error:", duration="long")
            return
        given = {name: each for name, each in {**rates, theirs: rate}.items() if each}
        draft.choose("exchange_rates", {ours: 1, **given} if given else None)

    draft_field(
        st.text_input,
        f"Exchange rate: 1 {literal(theirs)} in {literal(ours)}",
        as_typed(rates.get(theirs)),
        choose,
        f"{draft.key} rate {theirs}",
        width=FIELD_PIXELS,
        help="With a rate, these prices are converted into the project's currency.",
    )


def _ask_units(draft: Draft[BillOfMaterials]) -> None:
    def choose(text: str) -> None:
        try:
            draft.choose("units", typed_count(text) or (0 if text.strip() else 1))
        except InputError as error:
            st.toast(f"Number of units: {literal(error)}", icon=":material/error:", duration="long")

    if draft.result is not None or draft.choices.units != 1:
        draft_field(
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
        columns[name] = st.column_config.NumberColumn(LABELS[name], format=AS_IS)
    show_rows(bill.components, columns)
