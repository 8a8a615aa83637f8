"""Components as the rows of a table: the one that is edited, downloaded and uploaded again."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from planner.errors import InputError
from planner.files import format_price_breaks, parse_price_breaks
from planner.names import name_key
from planner.project.edit import FieldError, build
from planner.project.model import Component

LABELS = {
    "part": "Part",
    "supplier": "Supplier",
    "description": "Description",
    "per_unit": "Quantity per unit",
    "unit_cost": "Unit cost",
    "quoted_days": "Quoted lead time (days)",
    "min_order": "Minimum order",
    "pack_size": "Pack size",
    "price_breaks": "Price breaks",
    "on_hand": "On hand",
    "scrap": "Scrap allowance (%)",
    "shipment": "Shipment",
}
TEXT_FIELDS = ("part", "supplier", "description", "price_breaks", "shipment")
# What the buyer has decided or recorded about a part, which no bill of materials knows.
_OWN_FIELDS = set(Component.model_fields) - set(LABELS)


def parts_table(components: Sequence[Component]) -> pd.DataFrame:
    """A column for each field in LABELS, under the field's name."""
    cells = {name: [getattr(part, name) for part in components] for name in LABELS}
    cells["scrap"] = [round(100 * share, 9) for share in cells["scrap"]]
    cells["price_breaks"] = [
        format_price_breaks([(each.quantity, each.unit_cost) for each in breaks])
        for breaks in cells["price_breaks"]
    ]
    return pd.DataFrame(cells).astype({n: "str" if n in TEXT_FIELDS else "float64" for n in LABELS})


def with_cell(part: Component, name: str, cell: Any) -> Component:
    """The part with one cell typed over. Clearing a cell restores its default."""
    try:
        if cell is None:
            cell = "" if name == "part" else Component.model_fields[name].default
        elif name == "scrap":
            cell = cell / 100
        elif name == "price_breaks":
            cell = _price_breaks(parse_price_breaks(cell))
        return build(Component, {**dict(part), name: cell})
    except FieldError as error:
        remedy = (error.in_percent() if name == "scrap" else error).remedy
        raise InputError(f"{LABELS[name]} {remedy}.") from None


def uploaded_components(table: pd.DataFrame, present: Sequence[Component]) -> list[Component]:
    """The components that `read_components` found. A part already present keeps its own fields."""
    known = {_identity(part.part, part.supplier): part for part in present}
    components = []
    for row in table.to_dict("records"):
        fields: dict[str, Any] = {name: row[name] for name in LABELS if not _missing(row[name])}
        fields["price_breaks"] = _price_breaks(row["price_breaks"])
        if same := known.get(_identity(row["part"], row["supplier"])):
            fields |= {name: getattr(same, name) for name in _OWN_FIELDS}
        try:
            components.append(build(Component, fields))
        except FieldError as error:
            label = LABELS[str(error.path[0])]
            raise InputError(f"Part {row['part'][:80]}: {label} {error.remedy}.") from None
    return components


def _identity(part: str, supplier: str) -> tuple[str, str]:
    return name_key(part), name_key(supplier)


def _missing(cell: object) -> bool:
    return isinstance(cell, float) and pd.isna(cell)


def _price_breaks(pairs: Sequence[tuple[float, float]]) -> list[Mapping[str, float]]:
    return [{"quantity": quantity, "unit_cost": cost} for quantity, cost in pairs]
