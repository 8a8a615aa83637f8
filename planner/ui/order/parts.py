"""The parts table, its upload, and filling in what an upload lacked."""

from collections.abc import Sequence
from contextlib import suppress

import pandas as pd
import streamlit as st

from planner import wording
from planner.errors import InputError
from planner.planning.readiness import lacks_cost, lacks_lead_time, unit_cost
from planner.project import Component, Project, PurchaseOrder
from planner.project.edit import changed, with_components
from planner.project.ordering import with_parts
from planner.project.part import Source
from planner.project.parts_table import (
    LABELS,
    TEXT_FIELDS,
    TYPED_LABELS,
    typed_table,
    with_cell,
)
from planner.ui import inputs, session
from planner.ui.order import bill, sources
from planner.ui.table_editor import Edits, table_editor
from planner.ui.text import literal

_BASICS = [
    "part",
    "supplier",
    "per_unit",
    "unit_cost",
    "quoted_days",
    "description",
    "supplier_part",
]
_RULES = ["part", "min_order", "pack_size", "price_breaks", "on_hand", "scrap", "shipment"]
_RULES += ["extra_pieces", "stage", "customer_supplied", "cancel_days", "source"]
_VIEWS = {"Costs and lead times": _BASICS, "Buying rules": _RULES}
_SOURCES = "Other sources"
# A new project's table has blank rows to type into, as a spreadsheet has.
_FEWEST_ROWS = 8
# The orders come along, so that their lines follow a part that is renamed.
_Drawn = tuple[Sequence[Component], Sequence[PurchaseOrder]]
_HELP = {
    "supplier": "Spelt as in your history, so that the part gets that supplier's record.",
    "per_unit": "Pieces in one finished unit.",
    "unit_cost": "The cost of one piece.",
    "quoted_days": "In calendar days. You can also type 6 weeks, or 10 working days.",
    "pack_size": "Orders are whole multiples of this. Use a fraction for goods sold by length.",
    "price_breaks": "From which quantity, at what unit cost. For example 100: 4.50; 500: 4.10",
    "on_hand": "Pieces in stock that this order may use.",
    "scrap": "Extra pieces to buy, as a percentage of those needed.",
    "shipment": "Parts with the same label are ordered together and arrive together.",
    "extra_pieces": "Pieces used up in setting up, once for each release.",
    "stage": "The stage of assembly that needs it, as listed under Contract. By default the first.",
    "customer_supplied": "Yes if the customer sends it. It then costs nothing, but is waited for.",
    "cancel_days": "Until how many days before its promise an order can be cut free, or never.",
    "source": "One of its suppliers. If this is empty, the plan chooses.",
}


def show_parts() -> None:
    project = session.project()
    bill.show_upload(project)
    view = st.segmented_control(
        "Columns",
        [*_VIEWS, _SOURCES],
        default=next(iter(_VIEWS)),
        required=True,
        label_visibility="collapsed",
        key="parts view",
    )
    if view == _SOURCES:
        sources.show_sources()
        return
    config = {
        name: st.column_config.TextColumn(
            label, help=_HELP.get(name), alignment="left" if name in TEXT_FIELDS else "right"
        )
        for name, label in TYPED_LABELS.items()
    }
    table_editor(
        f"parts {view}",
        lambda project: (project.components, project.purchase_orders),
        lambda drawn: _with_blank_rows(drawn[0]),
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
    _show_no_supplier(project.components)


def _with_blank_rows(components: Sequence[Component]) -> pd.DataFrame:
    return typed_table(components).reindex(range(max(len(components), _FEWEST_ROWS)))


def _with_edits(project: Project, source: _Drawn, edits: Edits) -> Project:
    """Save every cell that is valid. Name each one that is not, and keep its last good value."""
    drawn, orders = source
    components: list[Component] = []
    for row in sorted({*range(len(drawn)), *edits.edited} - edits.deleted):
        cells = {
            name: cell for name, cell in edits.edited.get(row, {}).items() if name in TYPED_LABELS
        }
        if row < len(drawn):
            part = drawn[row]
        elif cells := {name: cell for name, cell in cells.items() if cell}:
            part = Component(part=f"Part {len(components) + 1}")
        else:
            continue
        for name, cell in cells.items():
            try:
                part = with_cell(part, name, cell, project.currency)
            except InputError as error:
                edits.problems.append(f"row {len(components) + 1} ({part.part}). {error}")
                for earlier in edits.earlier[row, name]:
                    with suppress(InputError):
                        part = with_cell(part, name, earlier, project.currency)
        components.append(part)
    return with_parts(changed(project, components=drawn, purchase_orders=orders), components)


def show_gaps(components: Sequence[Component]) -> None:
    """Fields that give one cost, or one lead time, to all the parts or sources that have none."""
    costless = [row for row, part in enumerate(components) if lacks_cost(part)]
    timeless = [row for row, part in enumerate(components) if lacks_lead_time(part)]
    whose = "parts"
    if len(timeless) < 2:
        timeless = [row for row, part in enumerate(components) if _unquoted_sources(part)]
        whose = "parts' other sources"
    with st.container(horizontal=True):
        for name, rows, what in (
            ("unit_cost", costless, "parts"),
            ("quoted_days", timeless, whose),
        ):
            if len(rows) > 1:
                _fill_in(name, rows, f"{LABELS[name]} for the {len(rows):,} {what} without one")


def _unquoted_sources(part: Component) -> list[Source]:
    return [x for x in part.other_sources if x.quoted_days is None and x.lead_time is None]


def _show_no_supplier(components: Sequence[Component]) -> None:
    parts = [index for index, part in enumerate(components) if not part.supplier]
    if len(parts) > 1:
        _fill_in("supplier", parts, f"Supplier for the {len(parts):,} parts without one")


def _fill_in(name: str, parts: list[int], label: str) -> None:
    """A field whose entry becomes the value `name` of the parts in these rows."""

    def apply(project: Project, text: str) -> Project:
        cell = getattr(with_cell(project.components[parts[0]], name, text, project.currency), name)
        return with_components(project, {x: filled(project.components[x], cell) for x in parts})

    def filled(part: Component, cell: object) -> dict[str, object]:
        """A lead time goes to each of the part's sources that has none."""
        if name != "quoted_days":
            return {name: cell}
        unquoted = _unquoted_sources(part)
        others = [changed(x, quoted_days=cell) if x in unquoted else x for x in part.other_sources]
        return {
            name: cell if part.quoted_days is None else part.quoted_days,
            "other_sources": others,
        }

    inputs.bound(st.text_input, label, "", apply, key=f"fill {name}", width=440)
