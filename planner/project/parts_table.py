"""Components as the rows of a table: the one that is edited, downloaded and uploaded again."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from planner.errors import InputError
from planner.files import as_typed, format_price_breaks
from planner.files.cells import typed
from planner.project.edit import FieldError, build
from planner.project.model import Component

LABELS = {
    "part": "Part",
    "supplier": "Supplier",
    "supplier_part": "Supplier part number",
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
TEXT_FIELDS = ("part", "supplier", "supplier_part", "description", "price_breaks", "shipment")
_READERS: dict[str, typed.Reader] = {
    **dict.fromkeys(("min_order", "pack_size", "on_hand"), typed.typed_count),
    "per_unit": typed.typed_amount,
    "quoted_days": typed.typed_days,
    "scrap": typed.typed_percent,
}


def parts_table(components: Sequence[Component]) -> pd.DataFrame:
    """A column for each field in LABELS, under the field's name."""
    cells = {name: [getattr(part, name) for part in components] for name in LABELS}
    cells["scrap"] = [round(100 * share, 9) for share in cells["scrap"]]
    cells["price_breaks"] = [
        format_price_breaks([(each.quantity, each.unit_cost) for each in breaks])
        for breaks in cells["price_breaks"]
    ]
    return pd.DataFrame(cells).astype({n: "str" if n in TEXT_FIELDS else "float64" for n in LABELS})


def typed_table(components: Sequence[Component]) -> pd.DataFrame:
    """The same table with its numbers as text, to be typed over."""
    table = parts_table(components)
    for name in LABELS.keys() - TEXT_FIELDS:
        table[name] = table[name].map(as_typed, na_action="ignore").astype("str")
    return table


def with_cell(part: Component, name: str, text: str | None, currency: str) -> Component:
    """The part with one cell typed over. Clearing a cell restores its default."""
    try:
        cell = _read(name, text, currency)
        if cell is None:
            cell = Component.model_fields[name].default
        elif name == "scrap":
            cell = cell / 100
        return build(Component, {**dict(part), name: cell})
    except FieldError as error:
        remedy = (error.in_percent() if name == "scrap" else error).remedy
        raise InputError(f"{LABELS[name]} {remedy}.") from None
    except InputError as error:
        raise InputError(f"{LABELS[name]}: {error}") from None


def _read(name: str, text: str | None, currency: str) -> Any:
    if name == "unit_cost":
        return typed.typed_money(text, currency)
    if name == "price_breaks":
        return as_price_breaks(typed.typed_price_breaks(text, currency))
    return _READERS[name](text) if name in _READERS else text or ""


def as_price_breaks(pairs: Sequence[tuple[float, float]]) -> list[Mapping[str, float]]:
    return [{"quantity": quantity, "unit_cost": cost} for quantity, cost in pairs]
