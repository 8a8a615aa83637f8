"""Reading a bill of materials."""

import math
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from planner.arrays import Ints
from planner.errors import InputError
from planner.files.columns.matching import holds, match_columns
from planner.files.columns.reading import Reading
from planner.files.columns.unread import warn_of_unread
from planner.files.columns.values import shortened
from planner.files.components import parts, repeats, selection, terms, totals
from planner.files.components.arithmetic import Choice, choose_costing
from planner.files.components.assemblies import assemblies_of, through_assemblies, top_assemblies
from planner.files.components.costing import Costing, costings_in_words
from planner.files.components.currencies import ExchangeRates, one_currency
from planner.files.components.harmless import harmless
from planner.files.components.identity import specified
from planner.files.components.layout import COMPONENTS, PRICE_LIST
from planner.files.components.offers import side_by_side, sources_of
from planner.files.components.stated import stated_figures
from planner.files.history.layout import HISTORY
from planner.files.history.reader import export_date
from planner.files.messages import all_quoted
from planner.files.options import ColumnChoice, DecimalMark, Options, RowChoice, TimeUnit
from planner.files.report import unit_cost
from planner.files.tables.source import Source, open_table
from planner.files.tables.table import with_rows
from planner.wording import count

# The fewest and most pieces of a part that one unit can need.
_FEWEST, _MOST = 1e-6, 1e6
_COLUMNS = """part supplier per_unit unit_cost quoted_days description min_order pack_size on_hand
    scrap shipment price_breaks supplier_part supplier_stock stage customer_supplied extra_pieces
    other_sources"""


@dataclass(frozen=True, eq=False)
class BillOfMaterials:
    """The parts in a file.

    Attributes:
        components: A row per part: `part`, `supplier`, `per_unit`, `unit_cost`, `quoted_days`,
            `description`, `min_order`, `pack_size`, `on_hand`, `scrap` (a share), `shipment`,
            `price_breaks` (pairs of quantity and unit cost), `supplier_part`, `supplier_stock`,
            `stage`, `customer_supplied`, `extra_pieces` and `other_sources` (a dict for each,
            with the terms that are known). Unknown numbers are NaN and unknown text is "".
        left_out: `row` and `reason` for each row that was not used.
        merged: `row` and `reason` for each row that was added to another.
        warnings: What the reader wants the user to know.
        currency: The sign or code of the prices, if the file gives one.
        has_quantities: False if the file has neither quantities nor designators, so that
            `per_unit` only counts its rows.
        file_currencies: The currencies before any exchange, commonest first.
        fields: The names of the fields that the file has a column for.
        has_assemblies: Some parts are in sub-assemblies, which could be their stages.
        lines: The `pieces`, `unit_cost` and `cost` of each row in use, by its number.
        own_total: The total that the file states, or NaN.
        costings: If the file's arithmetic leaves several readings, each with what a unit then
            costs. The first is the one that was used, and the first warning is about them.
    """

    components: pd.DataFrame
    left_out: pd.DataFrame
    merged: pd.DataFrame
    warnings: list[str]
    currency: str | None
    has_quantities: bool = True
    file_currencies: tuple[str, ...] = ()
    fields: frozenset[str] = frozenset()
    has_assemblies: bool = False
    lines: pd.DataFrame = field(default_factory=pd.DataFrame)
    own_total: float = math.nan
    costings: dict[Costing, float] = field(default_factory=dict)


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
    rows: RowChoice | None = None,
    assemblies_as_stages: bool = False,
    today: date | None = None,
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
        rows: Rows to read or to leave out whatever they look like, as in `{7: False}`.
        assemblies_as_stages: Give a part with no stage the name of its top sub-assembly.
        today: With it, the dates from and until which a part is used are read.

    Raises:
        InputError: The file cannot be used, or can be read in more than one way.
    """
    options = Options(columns or {}, None, decimal, lead_time_unit, rows or {})
    table = with_rows(open_table(path, COMPONENTS, sheet, encoding), COMPONENTS, options.used_rows)
    reading, day = Reading(table, COMPONENTS, options), export_date(today, "today")
    return components_from(reading, units, exchange_rates, assemblies_as_stages, day)


def components_from(
    reading: Reading,
    units: float,
    exchange_rates: ExchangeRates | None = None,
    assemblies_as_stages: bool = False,
    today: date | None = None,
) -> BillOfMaterials:
    """`read_components` for a table that is already open."""
    if isinstance(units, bool) or not isinstance(units, Real) or not 0 < units < math.inf:
        raise InputError(
            f"units cannot be {units!r}. Give the number of finished units that the file's "
            "quantities are for, such as 1 or 10."
        )
    bill = _read(reading, units, exchange_rates, assemblies_as_stages, today)
    costs = {}
    for costing in bill.costings:
        options = replace(reading.options, columns={**reading.options.columns, **costing.columns})
        with suppress(InputError):
            other = Reading(reading.table, reading.layout, options)
            read = _read(other, units, exchange_rates, False, today) if costs else bill
            if not any(math.isclose(unit_cost(read.components), each) for each in costs.values()):
                costs[costing] = unit_cost(read.components)
    if len(costs) < 2:
        return replace(bill, costings={})
    used, *others = costings_in_words(costs, bill.currency or "")
    bill.warnings.insert(
        0,
        f"The file can be read in more than one way. As it is read now, {used}. Or else "
        f"{'. Or '.join(others)}. To choose, name the column for unit_cost, line_total, "
        "price_unit or per_unit.",
    )
    return replace(bill, costings=costs)


def _read(
    reading: Reading, units: float, rates: ExchangeRates | None, staged: bool, today: date | None
) -> BillOfMaterials:
    """The bill under its best costing, with the other costings that remain still to be priced."""
    offers = side_by_side(reading)
    alternates, choice = _choose_columns(reading, today)
    stated, parents = stated_figures(reading), assemblies_of(reading)
    parts.name_parts(reading)
    selection.leave_out_charges(reading)
    multiplier = through_assemblies(reading, parents, units)
    extra = terms.pieces(reading, reading["extra_pieces"])
    quantity = parts.quantities(reading, totals.leave_out_sums(reading, stated), extra > 0)
    included = parts.count_merged_totals_once(reading)

    found = sources_of(reading, offers, quantity)
    pieces = quantity * found["scale"].to_numpy()
    counts = [pieces, pieces * multiplier]
    needed = counts[1] * selection.fitted_shares(reading)
    per_unit = needed / units
    reading.leave_out(
        ((per_unit < _FEWEST) & (quantity > 0)) | (per_unit > _MOST),
        f"The quantity per unit is not between {_FEWEST:f} and {_MOST:,.0f}",
    )
    negative = found["unit_cost"].to_numpy() < 0
    reading.doubt(negative, "Rows with a negative price are left out, as discounts ({rows}).")
    reading.leave_out(negative, "The price is negative, as for a discount")
    reading.require_rows("parts")
    costs, explained = totals.check_lines(reading, found["unit_cost"].to_numpy(), counts)
    theirs, tops = selection.customer_supplied(reading), top_assemblies(reading, parents)
    stage = reading["stage"]
    found = found.assign(
        part=reading["part"].series(),
        per_unit=per_unit,
        unit_cost=costs,
        description=shortened(specified(reading)).series(),
        on_hand=terms.pieces(reading, reading["on_hand"]),
        scrap=terms.scrap_shares(reading),
        shipment=shortened(reading["shipment"]).series(),
        stage=shortened(stage.where(~stage.filled & staged, tops)).series(),
        customer_supplied=theirs,
        extra_pieces=np.nan_to_num(extra),
    )
    found = repeats.fold_offers(reading, found, parents, alternates)
    costs = found["unit_cost"].to_numpy()
    exchange = one_currency(reading, found["currency"].tolist(), ~np.isnan(costs), rates)

    own_total, is_proved, lines = math.nan, False, costs * exchange.factors * needed * ~theirs
    if len(exchange.found) < 2:
        ways = [costs * each for each in reversed(counts)]
        own_total, is_proved = totals.check_sum(reading, stated, ways, explained)
    free = (costs == 0) & ~theirs & ~included
    reading.doubt(free, "The price is zero in {rows}. Check that these parts are free.")
    if reading.layout is not PRICE_LIST:
        selection.warn_of_remarks(reading, ~theirs, (costs > 0) & is_proved)
        if units == 1:
            parts.warn_of_batch(reading, quantity)
    is_confirmed = is_proved or totals.lines_confirm(reading, costs, explained)
    warn_of_unread(reading, harmless(reading, pieces, costs, own_total, is_confirmed))
    each_row = {"pieces": needed, "unit_cost": costs * exchange.factors, "cost": lines}
    used = pd.DataFrame(each_row, reading.table.rows)[reading.kept]

    found = repeats.add_up_uses(reading, found.assign(rate=exchange.factors))
    components = pd.DataFrame([_converted(row, row["rate"]) for row in found.to_dict("records")])
    others = [
        tuple(_known(_converted(each, exchange.rate(each.pop("currency")))) for each in sources)
        for sources in repeats.one_for_each_supplier(reading, found)
    ]
    components["other_sources"] = pd.Series(others, dtype=object)
    _warn_of_gaps(reading, found[~found["customer_supplied"].astype(bool)], "unit_cost", "price")
    reading.withdraw_warnings(is_proved=is_proved)
    # A part with no price is as likely to be dear as any other.
    reading.rank_warnings(np.nan_to_num(lines, nan=used["cost"].mean() or 0))
    _warn_of_gaps(reading, found, "quoted_days", "lead time")
    return BillOfMaterials(
        components[_COLUMNS.split()],
        reading.left_out,
        reading.merged,
        reading.warnings,
        exchange.currency,
        "per_unit" in reading or "designators" in reading,
        exchange.found,
        frozenset([*reading.match, *["customer_supplied"] * bool(theirs.any())]),
        "stage" not in reading and bool(tops.filled[found.index].any()),
        used,
        own_total * exchange.rate(""),
        choice.despite_proof if is_proved else choice.costings,
    )


def _choose_columns(reading: Reading, today: date | None) -> tuple[Ints, Choice]:
    """Settle which column is what, judging only by the rows that are bought.

    Returns:
        The row that each alternate stands in for, and the costings that remain.
    """
    if "total_quantity" in reading:
        reading.match["per_unit"] = reading.match["total_quantity"]
    reading.require_rows("parts")
    repeats.leave_out_repeated_tables(reading)
    parts.adopt_links(reading)
    parts.drop_asides(reading)
    alternates = selection.leave_out_unbought(reading, today)
    choice = choose_costing(reading, stated_figures(reading))
    parts.adopt_names(reading)
    _check_columns(reading)
    return alternates, choice


def _converted(terms: dict[Any, Any], rate: float) -> dict[str, Any]:
    """The terms with their prices in the bill's currency, or with none if the rate is NaN."""
    breaks = tuple((pieces, cost * rate) for pieces, cost in terms["price_breaks"] if rate > 0)
    return terms | {"unit_cost": terms["unit_cost"] * rate, "price_breaks": breaks}


def _known(terms: dict[str, Any]) -> dict[str, Any]:
    """The terms without those that are blank or NaN."""
    return {name: cell for name, cell in terms.items() if cell == cell and cell not in ("", ())}


def _check_columns(reading: Reading) -> None:
    """Refuse a table that lacks what every bill has, and say if it looks like a history."""
    dated = [column for column in reading.table.columns[:200] if holds(column, "date")]
    found = match_columns(replace(reading.table, columns=dated), HISTORY, {})
    is_history = {"ordered", "received"} <= found.keys()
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


def _warn_of_gaps(reading: Reading, found: pd.DataFrame, term: str, noun: str) -> None:
    """Name the parts that lack a term. If all do, the file does not give it, which is no fault."""
    lacking = found["part"][found[term].isna()]
    if len(lacking) < len(found) and reading.layout is not PRICE_LIST:
        reading.doubt(
            reading.at(lacking.index),
            f"There is no {noun} for {count(len(lacking), 'part')}: {all_quoted(lacking)} "
            "({rows}). Fill it in before planning.",
        )
