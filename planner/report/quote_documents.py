"""A quote's workbooks: the customer's, the buyer's own, and requests for what is missing."""

from datetime import timedelta

import pandas as pd

from planner import wording
from planner.advice.quote import CostedLine, Way
from planner.desk.model import Company
from planner.desk.needs import whole_pieces
from planner.errors import InputError
from planner.files import format_price_breaks
from planner.files.export import form_bytes, workbook_bytes
from planner.planning.readiness import lacks_cost, lacks_lead_time
from planner.project import Component, Project
from planner.report import quote as report
from planner.report.quote import Quote

_CENTS, _PRICE, _COUNT = "#,##0.00", "#,##0.00##", "#,##0"
_LEAD_TIME, _LIABLE = "Weeks to ship", "Non-cancellable"
# More would not leave the customer's quote on one page.
_MOST_NAMED = 30


def customer_workbook(quote: Quote, company: Company) -> bytes:
    """The quote that the customer gets, on one page.

    It has no cost, margin or supplier. So material is valued with the margin on it.
    """
    project, terms, own = quote.project, quote.project.quote, report.quote_table(quote)
    if missing := report.gaps(project):
        raise InputError(" ".join(missing))
    table = pd.DataFrame(
        {
            "Quantity": own["Quantity"],
            "Delivery": ["Standard" if x.name == "cheapest" else "Expedited" for x in quote.ways],
            report.PRICE: own[report.PRICE],
            "Total": own[report.TOTAL],
            _LEAD_TIME: own[report.WEEKS],
            _LIABLE: [
                round(sum(x.cost for x in _bound(way)) / (1 - quote.margin), 2)
                for way in quote.ways
            ],
        }
    )
    # A way that saves only days would show a higher price for the same weeks.
    table = table.drop_duplicates(["Quantity", _LEAD_TIME])
    notes = ["Lead times run from the day on which we receive your order to the day of shipment."]
    if bound := list(dict.fromkeys(x.part.part for way in quote.ways for x in _bound(way))):
        notes.append(
            f"Non-cancellable material: {wording.listed(bound, _MOST_NAMED)}. Once ordered, it "
            "cannot be cancelled or returned. If you cancel, the amount in the last column is due."
        )
    else:
        table = table.drop(columns=_LIABLE)
    if theirs := [part.part for part in project.components if part.customer_supplied]:
        notes.append(f"You supply {wording.listed(theirs, _MOST_NAMED)}.")
    facts = {"From": company.in_full, "To": terms.customer}
    facts |= {"For": project.name} if project.name != Project().name else {}
    dates = {"Date": quote.today, "Valid until": quote.today + timedelta(terms.valid_days)}
    return form_bytes(
        "Quotation",
        {**facts, **dates, "Currency": project.currency},
        table if table["Delivery"].nunique() > 1 else table.drop(columns="Delivery"),
        {"Quantity": _COUNT, report.PRICE: _PRICE, "Total": _CENTS, _LIABLE: _CENTS},
        notes=notes,
    )


def _bound(way: Way) -> list[CostedLine]:
    return [line for line in way.lines if line.cancellable is False]


def internal_workbook(quote: Quote) -> bytes:
    """The table with its costs taken apart, the terms and notes, and each row's costed bill."""
    project, terms = quote.project, quote.project.quote
    summary = report.quote_table(quote)
    for at, name in enumerate(["material", "ordering", "holding", "assembly"]):
        each = [getattr(way, name) / way.quantity for way in quote.ways]
        summary.insert(1 + quote.has_two_ways + at, name.capitalize(), each)
    notes = [
        f"Internal, not for the customer: {project.name}, in {project.currency}, if the order "
        f"comes on {wording.day(quote.today)}.",
        f"The margin is {100 * terms.margin:.4g}% of the price. The dates have a "
        f"{100 * terms.chance:.4g}% chance. Stock is {'' if terms.count_stock else 'not '}counted.",
        *report.gaps(project),
        *(notice.text for notice in report.pointers(quote)),
    ]
    sheets = {"Internal quote": summary}
    for way in quote.ways:
        name = f"Bill for {way.quantity}" + f", {way.name}" * quote.has_two_ways
        sheets[name] = costed_bill(project, way)
    units = ["Material", "Ordering", "Holding", "Assembly", report.COST, report.SPARES]
    formats = dict.fromkeys([*units, report.TOTAL, "Spend", "Cost of spares"], _CENTS)
    formats |= {report.PRICE: _PRICE, "For one unit": "#,##0.0000"}
    return workbook_bytes(sheets, formats, notes)


def costed_bill(project: Project, way: Way) -> pd.DataFrame:
    """The bill of materials with each line's cost. What is not known stays empty."""
    rows = []
    for line in way.lines:
        part, own = line.part, project.components[line.row]
        cost = None if lacks_cost(own) else line.cost
        waits = not (line.from_stock or lacks_lead_time(own))
        terms = {True: "", False: "Non-cancellable", None: "Cancellation unknown"}[line.cancellable]
        rows.append(
            {
                "Part": part.part,
                "Supplier": "From stock" if line.from_stock else part.supplier,
                "Remark": "No price yet" if cost is None else terms,
                "Quantity": line.pieces,
                "Spares": line.spares,
                "Unit price": cost and float(f"{cost / line.pieces:.12g}"),
                "Spend": cost,
                "Cost of spares": cost and line.spares_cost,
                "For one unit": cost and cost / way.quantity,
                "Quoted days": part.quoted_days if waits else None,
            }
        )
    return pd.DataFrame(rows).astype({"Unit price": float, "Spend": float, "Quoted days": float})


def requests(project: Project) -> dict[str, list[Component]]:
    """By supplier, its terms for the parts that have no price or no lead time from anybody."""
    found: dict[str, list[Component]] = {}
    for part in project.components:
        if (lacks_cost(part) or lacks_lead_time(part)) and not part.customer_supplied:
            for source in part.as_bought():
                found.setdefault(source.source_id, []).append(source)
    return {parts[0].supplier: parts for parts in found.values()}


def request_workbook(project: Project, parts: list[Component]) -> bytes:
    """For one supplier to fill in. It then uploads as that supplier's price list."""
    table = pd.DataFrame(
        {
            "Part": part.part,
            "Description": part.description,
            "Note": _wanted(project, part),
            "Supplier": part.supplier,
            "Supplier part number": part.supplier_part,
            "Unit cost": part.unit_cost,
            "Lead time (days)": part.quoted_days,
            "Minimum order": part.min_order or None,
            "Pack size": None if part.pack_size == 1 else part.pack_size,
            "Price breaks": format_price_breaks(
                [(each.quantity, each.unit_cost) for each in part.price_breaks]
            ),
            "Supplier stock": None,
        }
        for part in parts
    )
    return workbook_bytes({"Request for quotation": table}, {})


def _wanted(project: Project, part: Component) -> str:
    counts = [wording.plain(whole_pieces(part, each, 1)) for each in project.quote.quantities]
    pieces = f" for {wording.listed(counts, len(counts))} pieces" if counts else ""
    return f"Please quote{pieces}" + f", in {project.currency}" * bool(project.currency)
