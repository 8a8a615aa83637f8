"""Reading a bill of materials."""

import math
from dataclasses import dataclass
from numbers import Real

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.files.columns.matching import match_columns
from planner.files.columns.reading import Reading
from planner.files.columns.values import numbers, shortened
from planner.files.components import parts, terms
from planner.files.components.assemblies import assemblies_of, through_assemblies
from planner.files.components.currencies import ExchangeRates, one_currency
from planner.files.components.identity import specified
from planner.files.components.layout import COMPONENTS
from planner.files.components.prices import unit_costs
from planner.files.components.repeats import leave_out_repeated_tables, merge_repeats
from planner.files.components.selection import leave_out_unbought, warn_of_remarks
from planner.files.components.totals import check_totals, settle_price_column
from planner.files.components.unread import warn_of_unread_columns
from planner.files.history.layout import HISTORY
from planner.files.messages import all_quoted
from planner.files.options import ColumnChoice, DecimalMark, Options, TimeUnit
from planner.files.tables.source import Source, open_table
from planner.wording import count

# The fewest and most pieces of a part that one unit can need.
_PER_UNIT_RANGE = (1e-6, 1e6)


@dataclass(frozen=True, eq=False)
class BillOfMaterials:
    """The parts in a file.

    Attributes:
        components: A row per part: `part`, `supplier`, `per_unit`, `unit_cost`, `quoted_days`,
            `description`, `min_order`, `pack_size`, `on_hand`, `scrap` (a share), `shipment`,
            `price_breaks` (pairs of quantity and unit cost), `supplier_part` and
            `supplier_stock`. Unknown numbers are NaN and unknown text is "".
        left_out: `row` and `reason` for each row that was not used.
        merged: `row` and `reason` for each row that was added to another.
        warnings: What the reader wants the user to know.
        currency: The sign or code of the prices, if the file gives one.
        has_quantities: False if the file has neither quantities nor designators, so that
            `per_unit` only counts its rows.
        file_currencies: The currencies before any exchange, commonest first.
    """

    components: pd.DataFrame
    left_out: pd.DataFrame
    merged: pd.DataFrame
    warnings: list[str]
    currency: str | None
    has_quantities: bool = True
    file_currencies: tuple[str, ...] = ()


def read_components(
    path: Source,
    *,
    units: float = 1,
    sheet: str | None = None,
    columns: ColumnChoice | None = None,
    decimal: DecimalMark | None = None,
    lead_time_unit: TimeUnit | None = None,
    encoding: str | None = None,
    exchange_rates: ExchangeRates | None = None,
) -> BillOfMaterials:
    """Read a bill of materials from a CSV, TSV, xlsx, xls or ods file.

    Args:
        path: The file's path, or its bytes.
        units: How many finished units the file's quantities are for.
        sheet: The sheet to read. By default Parts, or else the one whose header fits best.
        columns: The heading or letter of a field's column, or None for none, as in
            `{"per_unit": "Number"}`. Other fields are matched automatically.
        decimal: The decimal mark in numbers such as 1,234.
        lead_time_unit: The unit of lead times whose cells give none.
        encoding: The character encoding of a text file.
        exchange_rates: What one of each of the file's currencies is worth in yours, as in
            `{"EUR": 1.08}`.

    Raises:
        InputError: The file cannot be used, or can be read in more than one way.
    """
    options = Options(columns or {}, decimal=decimal, lead_time_unit=lead_time_unit)
    table = open_table(path, COMPONENTS, sheet, encoding)
    return components_from(Reading(table, COMPONENTS, options), units, exchange_rates)


def components_from(
    reading: Reading, units: float, exchange_rates: ExchangeRates | None = None
) -> BillOfMaterials:
    if isinstance(units, bool) or not isinstance(units, Real) or not 0 < units < math.inf:
        raise InputError(
            f"units cannot be {units!r}. Give the number of finished units that the file's "
            "quantities are for, such as 1 or 10."
        )
    if "total_quantity" in reading:
        reading.match["per_unit"] = reading.match["total_quantity"]
    _check_columns(reading)
    reading.require_rows("parts")
    leave_out_repeated_tables(reading)
    leave_out_unbought(reading)
    parents = assemblies_of(reading)
    multiplier = through_assemblies(reading, parents, units)
    quantity = parts.quantities(reading)
    settle_price_column(reading, quantity)
    parts.name_parts(reading)
    min_order, pack_size = terms.lot_sizes(reading)
    costs, scale = unit_costs(reading, pack_size)
    totals = numbers(reading, reading["line_total"])
    if "unit_cost" not in reading:
        costs = totals / np.where(quantity > 0, quantity, np.nan)
    per_unit, (fewest, most) = quantity * scale * multiplier / units, _PER_UNIT_RANGE
    reading.leave_out(
        (per_unit < fewest) | (per_unit > most),
        f"The quantity per unit is not between {fewest:f} and {most:,.0f}",
    )
    reading.warn(costs == 0, "The price is zero in {rows}. Check that these parts are free.")
    reading.leave_out(costs < 0, "The price is negative, as for a discount")
    reading.require_rows("parts")
    exchange = one_currency(reading, ~np.isnan(costs), exchange_rates)
    counts = [quantity * scale, quantity * scale * multiplier]
    check_totals(reading, totals, costs, counts, mixes_currencies=len(exchange.found) > 1)
    warn_of_remarks(reading)
    warn_of_unread_columns(reading, [quantity, per_unit], exchange.found)
    if units == 1:
        parts.warn_of_batch(reading, quantity)
    costs = costs * exchange.factors
    found = pd.DataFrame(
        {
            "part": reading["part"].series(),
            "supplier": parts.suppliers(reading).series(),
            "per_unit": per_unit,
            "unit_cost": np.where(costs > terms.LARGEST_FIGURE, np.nan, costs),
            "quoted_days": terms.quoted_days(reading),
            "description": shortened(specified(reading)).series(),
            "min_order": min_order,
            "pack_size": pack_size,
            "on_hand": terms.pieces(reading, reading["on_hand"]),
            "scrap": terms.scrap_shares(reading),
            "shipment": shortened(reading["shipment"]).series(),
            "price_breaks": terms.price_breaks(reading, exchange.factors),
            "supplier_part": parts.supplier_parts(reading).series(),
            "supplier_stock": terms.supplier_stock(reading),
        }
    )
    components = merge_repeats(reading, found, parents)
    _warn_of_gaps(reading, components)
    counted = "per_unit" in reading or "designators" in reading
    return BillOfMaterials(
        components,
        reading.left_out,
        reading.merged,
        reading.warnings,
        exchange.currency,
        counted,
        exchange.found,
    )


def _check_columns(reading: Reading) -> None:
    is_history = {"ordered", "received"} <= match_columns(reading.table, HISTORY, {}).keys()
    hint = "It looks like a delivery history, not a bill of materials." if is_history else ""
    if "part" not in reading:
        raise reading.missing("the part number or name", hint)
    priced = "unit_cost" in reading or "line_total" in reading
    if is_history and not priced and not reading.options.columns:
        raise reading.missing("the unit cost", hint)
    if not priced and not {"per_unit", "quoted_days", "designators"} & reading.match.keys():
        raise reading.missing("the quantity, the unit cost or the lead time", hint)
    if is_history:
        reading.warnings.append("The file has order and receipt dates, like a delivery history.")


def _warn_of_gaps(reading: Reading, components: pd.DataFrame) -> None:
    for field, noun in (("unit_cost", "price"), ("quoted_days", "lead time")):
        lacking = components["part"][components[field].isna()]
        if len(lacking):
            which = "any part"
            if len(lacking) < len(components):
                which = f"{count(len(lacking), 'part')}: {all_quoted(lacking)}"
            reading.warnings.append(f"There is no {noun} for {which}. Fill it in before planning.")
