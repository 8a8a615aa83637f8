"""The parts' other sources: typed into a table, or taken from a supplier's price list."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd
import streamlit as st

from planner import wording
from planner.errors import InputError
from planner.files import BillOfMaterials
from planner.project import Component, Project
from planner.project.edit import changed
from planner.project.part import Source
from planner.project.parts_table import (
    SOURCE_FIELDS,
    TEXT_FIELDS,
    TYPED_LABELS,
    as_cells,
    with_cell,
)
from planner.project.price_list import Matched, matched, with_prices
from planner.project.revision import bill_lines
from planner.ui import inputs, session
from planner.ui.table_editor import Edits, table_editor
from planner.ui.upload.components import price_list_upload
from planner.ui.upload.flow import show_upload

_HELP = {
    "supplier_stock": "Pieces on a distributor's shelf. The plan can take them in a week.",
    "cancel_days": "Until how many days before its promise an order can be cut free, or never.",
}


def show_sources() -> None:
    parts = session.project().components
    if not parts:
        st.caption("Enter the parts first.")
        return
    config = {
        name: st.column_config.TextColumn(
            TYPED_LABELS[name],
            help=_HELP.get(name),
            alignment="left" if name in TEXT_FIELDS else "right",
        )
        for name in SOURCE_FIELDS
    }
    config["part"] = st.column_config.SelectboxColumn(
        "Part", options=list(dict.fromkeys(x.part for x in parts))
    )
    table_editor(
        "sources",
        lambda project: project.components,
        _table,
        _with_edits,
        "the change to the sources",
        num_rows="dynamic",
        column_config=config,
    )
    st.caption(
        "Each row is another way to buy a part, beside its own. The plan chooses among them, "
        "or holds one in reserve. To fix a part's source, see Buying rules."
    )
    with st.expander("Upload a supplier's price list", icon=":material/upload:"):
        _show_price_list()


def _rows(parts: Sequence[Component]) -> list[tuple[int, Source]]:
    return [(row, source) for row, part in enumerate(parts) for source in part.other_sources]


def _table(parts: Sequence[Component]) -> pd.DataFrame:
    cells = [{"part": parts[row].part, **as_cells(x, SOURCE_FIELDS)} for row, x in _rows(parts)]
    return pd.DataFrame(cells, columns=["part", *SOURCE_FIELDS], dtype="str")


def _with_edits(project: Project, parts: Sequence[Component], edits: Edits) -> Project:
    """The job with the table's sources. A row counts once it has its part and supplier."""
    drawn, places = _rows(parts), {part.part: row for row, part in reversed(list(enumerate(parts)))}
    sources: list[list[Source]] = [[] for _ in parts]
    for number in sorted({*range(len(drawn)), *edits.edited} - edits.deleted):
        cells = edits.edited.get(number, {})
        row, source = drawn[number] if number < len(drawn) else (-1, Source())
        row = places.get(cells.get("part") or "", row)
        for name in (name for name in SOURCE_FIELDS if name in cells):
            try:
                source = with_cell(source, name, cells[name], project.currency)
            except InputError as error:
                edits.problems.append(f"row {number + 1}. {error}")
        if row >= 0 and (source.supplier or number < len(drawn)):
            sources[row].append(source)
    edited = []
    for part, own in zip(parts, sources, strict=True):
        try:
            edited.append(
                part if tuple(own) == part.other_sources else changed(part, other_sources=own)
            )
        except InputError as error:
            raise InputError(f"the sources of {part.part}: {inputs.remedy_of(error)}") from None
    return changed(project, components=edited)


def _show_price_list() -> None:
    key = session.job_key("price list")
    supplier = st.text_input(
        "Supplier, if the list does not say", key=f"{key} supplier", width=300
    ).strip()

    def found(bill: BillOfMaterials) -> Matched:
        return matched(session.project(), bill_lines(bill))

    def obstacle(bill: BillOfMaterials) -> str:
        offers = found(bill).offers
        if not offers:
            return "It has no price or lead time for any of this job's part numbers."
        unnamed = not supplier and not all(source.supplier for _, source in offers)
        return "Say above whose prices these are." if unnamed else usual.obstacle(bill)

    usual = price_list_upload()
    upload = replace(
        usual,
        name="Price list",
        button="Add these sources",
        summary=lambda bill: (
            f"{wording.count(len(found(bill).offers), 'offer')} for this job's parts."
        ),
        detail=lambda bill: _unknown(found(bill).unknown),
        obstacle=obstacle,
    )
    if uploaded := show_upload(upload, key):
        prices = found(uploaded[1])
        inputs.save_and_rerun(
            lambda project: with_prices(project, prices, supplier), "the price list"
        )


def _unknown(parts: list[str]) -> str:
    return f"Left out, as the job has no such part: {wording.listed(parts)}." if parts else ""
