"""A job's parts as a table: the one that is edited, downloaded and uploaded again."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

import pandas as pd

from planner.errors import InputError
from planner.files import as_typed, format_price_breaks
from planner.files.cells import typed
from planner.files.cells.words import means_yes
from planner.names import name_key
from planner.project.edit import FieldError, build
from planner.project.part import Component, Source
from planner.project.remedies import about

S = TypeVar("S", bound=Source)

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
    "extra_pieces": "Extra pieces",
    "stage": "Stage",
    "customer_supplied": "Customer supplies",
}
# With what can be typed, but is no part of a bill of materials.
TYPED_LABELS = LABELS | {
    "supplier_stock": "On its shelf",
    "cancel_days": "Free to cancel (days before)",
    "source": "Always buy from",
}
# A download has these too if any part has other sources.
_SOURCE_HEADINGS = {"supplier_stock": "Supplier stock", "alternate": "Is alternate"}
SOURCE_FIELDS = (
    *("supplier", "unit_cost", "quoted_days", "min_order", "pack_size", "price_breaks"),
    *("supplier_stock", "cancel_days", "supplier_part"),
)
TEXT_FIELDS = (
    *("part", "supplier", "supplier_part", "description", "price_breaks", "shipment"),
    *("stage", "customer_supplied", "source"),
)
_READERS: dict[str, typed.Reader] = {
    **dict.fromkeys(
        ("min_order", "pack_size", "on_hand", "extra_pieces", "supplier_stock"), typed.typed_count
    ),
    "per_unit": typed.typed_amount,
    "quoted_days": typed.typed_days,
    "scrap": typed.typed_percent,
}


def parts_table(components: Sequence[Component]) -> pd.DataFrame:
    """The table that is downloaded, under headings that upload again.

    Each part has a row. Its other sources follow it on rows of their own, marked as alternates.
    """
    rows, seen = [], set()
    for part in components:
        rows.append({name: _cell(part, name) for name in (*LABELS, "supplier_stock")})
        # The reader gives a named alternate to the first part of that name, and any other to the
        # part above it.
        name = "" if name_key(part.part) in seen else part.part
        seen.add(name_key(part.part))
        for source in part.other_sources:
            terms = {field: _cell(source, field) for field in SOURCE_FIELDS}
            rows.append(terms | {"part": name, "alternate": "Yes"})
    headings = dict(LABELS)
    if len(rows) > len(components):
        headings |= _SOURCE_HEADINGS
    table = pd.DataFrame(rows, columns=list(headings))
    texts = [name for name in headings if name in (*TEXT_FIELDS, "alternate")]
    table = table.fillna(dict.fromkeys(texts, ""))
    types = {name: "str" if name in texts else "float64" for name in headings}
    return table.astype(types).rename(columns=headings)


def typed_table(components: Sequence[Component]) -> pd.DataFrame:
    """The table that is edited: a row for each part, a column for each field, and all as text."""
    cells = [as_cells(part, TYPED_LABELS) for part in components]
    return pd.DataFrame(cells, columns=list(TYPED_LABELS), dtype="str")


def as_cells(source: Source, names: Iterable[str]) -> dict[str, str | None]:
    """These fields of a part or a source, each as the text that its cell shows."""
    cells = {name: _cell(source, name) for name in names}
    return {
        name: x if x is None or isinstance(x, str) else as_typed(x) for name, x in cells.items()
    }


def _cell(source: Source, name: str) -> Any:
    value = getattr(source, name)
    if name == "price_breaks":
        return format_price_breaks([(each.quantity, each.unit_cost) for each in value])
    if name == "customer_supplied":
        return "Yes" * value
    return round(100 * value, 9) if name == "scrap" else value


def with_cell(part: S, name: str, text: str | None, currency: str) -> S:
    """The part or source with one cell typed over. Clearing a cell restores its default."""
    try:
        cell = _read(name, text, currency)
        if cell is None:
            cell = Component.model_fields[name].default
        elif name == "scrap":
            cell = cell / 100
        return build(type(part), {**dict(part), name: cell})
    except FieldError as error:
        remedy = (error.in_percent() if name == "scrap" else error).remedy
        raise InputError(f"{about(TYPED_LABELS[name], remedy)}.") from None
    except InputError as error:
        raise InputError(f"{TYPED_LABELS[name]}: {error}") from None


def typed_cancel_days(text: str | None) -> float | str | None:
    """A typed cancellation term: a number of days, "never", or None if it is empty."""
    return "never" if name_key(text or "") in ("never", "ncnr", "no") else typed.typed_days(text)


def _read(name: str, text: str | None, currency: str) -> Any:
    if name == "unit_cost":
        return typed.typed_money(text, currency)
    if name == "price_breaks":
        return as_price_breaks(typed.typed_price_breaks(text, currency))
    if name == "cancel_days":
        return typed_cancel_days(text)
    if name == "customer_supplied":
        if name_key(text or "") not in ("", "no", "n") and not means_yes(text or ""):
            raise InputError("type Yes, or leave it empty.")
        return means_yes(text or "")
    return _READERS[name](text) if name in _READERS else text or ""


def as_price_breaks(pairs: Sequence[tuple[float, float]]) -> list[Mapping[str, float]]:
    """Pairs of quantity and unit cost, as the fields of `PriceBreak`s."""
    return [{"quantity": quantity, "unit_cost": cost} for quantity, cost in pairs]
