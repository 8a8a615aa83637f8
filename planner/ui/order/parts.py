"""The parts table, its upload, and filling in what an upload lacked."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from planner import wording
from planner.errors import InputError
from planner.names import name_key
from planner.planning.readiness import lacks_cost, lacks_lead_time, unit_cost
from planner.project import Component, Project
from planner.project.edit import changed, with_components, with_supplier
from planner.project.parts_table import (
    LABELS,
    TEXT_FIELDS,
    parts_table,
    uploaded_components,
    with_cell,
)
from planner.ui import inputs, session
from planner.ui.table_editor import Edits, table_editor
from planner.ui.text import literal
from planner.ui.upload import upload_components

_BASICS = ["part", "supplier", "per_unit", "unit_cost", "quoted_days", "description"]
_RULES = ["part", "min_order", "pack_size", "price_breaks", "on_hand", "scrap", "shipment"]
_VIEWS = {"Costs and lead times": _BASICS, "Buying rules": _RULES}
# A new project's table has blank rows to type into, as a spreadsheet has.
_FEWEST_ROWS = 8
_HELP = {
    "supplier": "Spelt as in your history, so that the part gets that supplier's record.",
    "per_unit": "Pieces in one finished unit.",
    "unit_cost": "The cost of one piece.",
    "quoted_days": "In calendar days.",
    "pack_size": "Orders are whole multiples of this. Use a fraction for goods sold by length.",
    "price_breaks": "From which quantity, at what unit cost. For example 100: 4.50; 500: 4.10",
    "on_hand": "Pieces in stock that this order may use.",
    "scrap": "Extra pieces to buy, as a percentage of those needed.",
    "shipment": "Parts with the same label are ordered together and arrive together.",
}


def show_parts() -> None:
    project = session.project()
    with st.expander("Upload a bill of materials", icon=":material/upload:"):
        _show_upload(project)
    _show_gaps(project.components)
    view = st.segmented_control(
        "Columns",
        list(_VIEWS),
        default=next(iter(_VIEWS)),
        required=True,
        label_visibility="collapsed",
        key="parts view",
    )
    config = {
        name: (
            st.column_config.TextColumn(label, help=_HELP.get(name))
            if name in TEXT_FIELDS
            else st.column_config.NumberColumn(label, help=_HELP.get(name), format="plain")
        )
        for name, label in LABELS.items()
    }
    table_editor(
        f"parts {view}",
        lambda project: project.components,
        _with_blank_rows,
        _with_edits,
        "the change to the parts",
        num_rows="dynamic",
        column_order=_VIEWS[view],
        column_config=config,
    )
    total = ""
    if project.components:
        cost = wording.price(unit_cost(project) - project.order.assembly_cost, project.currency)
        total = f"{wording.count(len(project.components), 'part')}, {cost} a unit. "
    st.caption(
        f"{literal(total)}Type into an empty row to add a part, or paste rows from a spreadsheet. "
        "To remove one, tick it at the left and press Delete."
    )
    if _VIEWS[view] is _RULES:
        _show_shipping_together(project)


def _with_blank_rows(components: Sequence[Component]) -> pd.DataFrame:
    return parts_table(components).reindex(range(max(len(components), _FEWEST_ROWS)))


def _with_edits(project: Project, drawn: Sequence[Component], edits: Edits) -> Project:
    """Save every cell that is valid, and name each one that is not."""
    rows = [
        (part, edits.edited.get(row, {}))
        for row, part in enumerate(drawn)
        if row not in edits.deleted
    ]
    blank_rows = sorted(set(edits.edited) - set(range(len(drawn))) - edits.deleted)
    for cells in [*(edits.edited[row] for row in blank_rows), *edits.added]:
        filled = {name: cell for name, cell in cells.items() if name in LABELS and cell is not None}
        if filled:
            rows.append((Component(part=f"Part {len(rows) + 1}"), filled))
    components = []
    for row, (part, cells) in enumerate(rows, start=1):
        for name, cell in cells.items():
            try:
                part = with_cell(part, name, cell)
            except InputError as error:
                edits.problems.append(f"row {row} ({part.part}). {error}")
        components.append(part)
    return changed(project, components=components)


def _show_upload(project: Project) -> None:
    adding = bool(project.components) and st.toggle("Add to the parts below, instead of replacing")
    uploaded = upload_components("bill of materials")
    if uploaded is None:
        return
    name, read = uploaded

    def apply(project: Project) -> Project:
        if adding:
            added = uploaded_components(read.components, ())
            return changed(project, components=[*project.components, *added])
        components = uploaded_components(read.components, project.components)
        currency = read.currency or project.currency
        return changed(project, components=components, currency=currency)

    inputs.save_and_rerun(apply, f"the upload of {name}")


def _show_gaps(components: Sequence[Component]) -> None:
    gaps: list[tuple[str, str, Callable[[Component], bool]]] = [
        ("unit_cost", "no unit cost", lacks_cost),
        ("quoted_days", "no quoted lead time", lacks_lead_time),
    ]
    # Always drawn, so that the table below keeps its place and the cursor stays in it.
    with st.container():
        for name, lack, lacks in gaps:
            parts = [index for index, part in enumerate(components) if lacks(part)]
            if len(parts) > 1:
                names = wording.listed([components[index].part for index in parts])
                with st.container(horizontal=True, vertical_alignment="bottom"):
                    st.warning(f"{literal(names)} have {lack}. Type each in, or set them all here.")
                    inputs.number(
                        f"{LABELS[name]} for all {len(parts):,}",
                        None,
                        partial(_filled_in, parts, name),
                        key=f"fill {name}",
                        width=260,
                    )


def _filled_in(parts: list[int], name: str, project: Project, value: Any) -> Project:
    return with_components(project, {index: {name: value} for index in parts})


def _show_shipping_together(project: Project) -> None:
    names = {name_key(part.supplier): part.supplier for part in project.components if part.supplier}
    together = {name_key(each.name) for each in project.suppliers if each.ships_together}

    def apply(project: Project, chosen: list[str]) -> Project:
        for key in set(chosen) ^ (together & set(names)):
            project = with_supplier(project, names[key], ships_together=key in chosen)
        return project

    inputs.bound(
        st.multiselect,
        "Suppliers who ship all their parts together",
        [key for key in names if key in together],
        apply,
        key="ship together",
        options=list(names),
        format_func=names.__getitem__,
    )
