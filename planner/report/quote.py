"""A quote as the buyer reads it: its table, what is missing from it, and what to point out."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial
from itertools import pairwise
from typing import Self

import pandas as pd

from planner import wording
from planner.advice import quote_tips
from planner.advice.quote import Costing, Way
from planner.advice.shelf import with_shipping_time
from planner.advice.winning import material_cost
from planner.errors import InputError
from planner.planning import Plan
from planner.planning.offers import SHIPPING_DAYS
from planner.planning.readiness import lacks_cost, lacks_lead_time
from planner.progress import Progress, unwatched
from planner.project import Project
from planner.report.notice import Notice, Remedy, Weight

COST, SPARES, PRICE, TOTAL = "Unit cost", "Of which spares", "Unit price", "Order value"
WAY, WEEKS, SHIPS, LIMITING = "Way", "Weeks", "Ships by", "Date set by"


@dataclass(frozen=True, eq=False)
class Quote:
    """A job's prices and dates: one or two ways to buy for each quantity that is quoted."""

    project: Project
    costing: Costing
    ways: tuple[Way, ...]

    @classmethod
    def of(cls, project: Project, costing: Costing, progress: Progress = unwatched) -> Self:
        if not (quantities := project.quote.quantities):
            raise InputError("A quote needs at least one quantity.")
        ways: list[Way] = []
        for done, quantity in enumerate(quantities):
            progress(done / len(quantities))
            ways += costing.ways(quantity)
        return cls(project, costing, tuple(ways))

    @property
    def today(self) -> date:
        return self.costing.today

    @property
    def margin(self) -> float:
        return self.project.quote.margin

    @property
    def has_two_ways(self) -> bool:
        return len(self.ways) > len(self.project.quote.quantities)

    def price(self, way: Way) -> str:
        return wording.price(way.offered_price(self.margin), self.project.currency)


def headline(quote: Quote, way: Way) -> str:
    """One row of the quote in a sentence."""
    return (
        f"Quote {wording.count(way.quantity, 'unit')} at {quote.price(way)} each, to ship "
        f"{wording.count(way.weeks, 'week')} after the order."
    )


def quote_table(quote: Quote) -> pd.DataFrame:
    table = pd.DataFrame(
        {
            "Quantity": way.quantity,
            WAY: way.name.capitalize(),
            COST: way.unit_cost,
            SPARES: way.spares_cost / way.quantity,
            PRICE: way.offered_price(quote.margin),
            TOTAL: float(wording.line_amount(way.quantity, way.offered_price(quote.margin))),
            WEEKS: way.weeks,
            SHIPS: way.ship_date,
            LIMITING: way.limiting_part,
        }
        for way in quote.ways
    )
    return table if quote.has_two_ways else table.drop(columns=WAY)


def gaps(project: Project) -> list[str]:
    """A sentence for the parts that have no price, and one for those that have no lead time."""
    found = []
    for lacks, what, effect in (
        (lacks_cost, "price", "costs and prices leave {} out, and are too low"),
        (lacks_lead_time, "lead time", "dates leave {} out, and may be too early"),
    ):
        if names := [part.part for part in project.components if lacks(part)]:
            verb, them = ("has", "it") if len(names) == 1 else ("have", "them")
            found.append(
                f"{wording.listed(names, 8)} {verb} no {what} yet. The {effect.format(them)}."
            )
    return found


def pointers(quote: Quote, progress: Progress = unwatched) -> list[Notice]:
    """What a buyer would point out about a quote, with what matters most first.

    Missing prices are left to `gaps`. Those about dates are for the largest quantity.
    """
    found: list[Notice] = []
    cheapest = [way for way in quote.ways if way.name == "cheapest"]
    for done, way in enumerate(cheapest):
        progress(done / (len(cheapest) + 1))
        found += _better_quantity(quote, way)
    found += _rising_price(cheapest)
    found += _dates(quote, quote.costing.ways(cheapest[-1].quantity))
    return sorted([*found, *_cautions(quote)], key=lambda notice: -notice.weight)


def _better_quantity(quote: Quote, way: Way) -> Iterator[Notice]:
    other = quote.costing.derived(quote_tips.better_quantity, way)
    if other and other.quantity not in quote.project.quote.quantities:
        reason = "reach a price break" if other.quantity > way.quantity else "leave fewer spares"
        reason += " or use up a pack" * (other.quantity > way.quantity)
        yield Notice(
            f"{other.quantity:,} units {reason}: the price would be {quote.price(other)}, against "
            f"{quote.price(way)} for {way.quantity:,}.",
            Weight.NEWS,
        )


def _rising_price(ways: list[Way]) -> Iterator[Notice]:
    """Why the price rises with the quantity, where it does so most steeply."""

    def reasons(way: Way) -> dict[str, float]:
        costs = {
            "minimums and packs leave more spares": way.spares_cost,
            "its pieces cost more": way.material - way.spares_cost,
            "its date takes earlier or more orders": way.holding + way.ordering,
        }
        return {reason: cost / way.quantity for reason, cost in costs.items()}

    rises = [pair for pair in pairwise(ways) if pair[1].unit_cost > 1.001 * pair[0].unit_cost]
    if rises:
        fewer, more = max(rises, key=lambda pair: pair[1].unit_cost / pair[0].unit_cost)
        why = max(reasons(more), key=lambda each: reasons(more)[each] - reasons(fewer)[each])
        yield Notice(
            f"The price is higher for {more.quantity:,} than for {fewer.quantity:,}: {why}.",
            Weight.CAUTION,
        )


def _dates(quote: Quote, ways: list[Way]) -> Iterator[Notice]:
    parts, units = quote.project.components, wording.count(ways[0].quantity, "unit")

    def sooner(way: Way, start: quote_tips.HeadStart) -> str:
        weeks = wording.count(max(-(-(start.ship_date - quote.today).days // 7), 1), "week")
        return f"{units} would ship in {weeks} instead of {way.weeks}"

    if shelf := quote.costing.derived(quote_tips.from_the_shelf, ways[-1]):
        names = wording.listed([parts[row].part for row in shelf.rows], 2)
        edit = partial(with_shipping_time, parts=list(shelf.rows))
        yield Notice(
            f"Your file shows enough of {names} on the distributor's shelf, yet the dates use the "
            f"factory's lead time. From the shelf, {sooner(ways[-1], shelf)}. The stock may be "
            "gone when the order comes.",
            Weight.NEWS,
            Remedy(f"Use {wording.days(SHIPPING_DAYS)} of shipping", "the shipping times", edit),
        )
        return
    for way in ways:
        if start := quote.costing.derived(quote_tips.head_start, way):
            names = wording.listed([parts[row].part for row in start.rows], len(start.rows))
            own = [parts[row] for row in start.rows]
            verb = "you could pre-order" + " or second-source" * (
                not any(x.other_sources for x in own)
            )
            advice = f"{verb} {names} ({wording.money(start.cost, quote.project.currency)})"
            if any(part.customer_supplied for part in own):
                advice = f"you could ask for {names} early"
            sources = f" and the {way.name} sources" * (len(ways) > 1)
            them = "it" if len(own) == 1 else "them"
            yield Notice(
                f"For an earlier date, {advice}. With {them} at hand{sources}, "
                f"{sooner(way, start)}.",
                Weight.NEWS,
            )


def _cautions(quote: Quote) -> Iterator[Notice]:
    parts, lines = quote.project.components, [x for way in quote.ways for x in way.lines]
    bought = [line for line in lines if not line.from_stock]

    def names(rows: Iterator[int]) -> str:
        return wording.listed([parts[row].part for row in sorted(set(rows))])

    if beyond := names(
        x.row
        for x in bought
        if x.part.as_read
        and not parts[x.row].other_sources
        and (x.part.as_read.quoted_days or 0) > (x.part.quoted_days or 0)
        and 0 < (x.part.supplier_stock or 0) < x.pieces
    ):
        yield Notice(
            f"The dates count on the distributor's shelf for {beyond}, but it holds too few for "
            "the largest quantity. Enter the factory's lead time, or another source.",
            Weight.TROUBLE,
        )
    if free := names(
        x.row
        for x in bought
        if not (x.cost or x.part.customer_supplied or lacks_cost(parts[x.row]))
    ):
        yield Notice(f"The price that is entered for {free} is zero.", Weight.CAUTION)
    if stocked := names(line.row for line in lines if line.from_stock):
        yield Notice(f"The quote counts on your stock of {stocked}, which is not held for it.")
    bound = {line.row for line in bought if line.cancellable is False}
    if unknown := names(x.row for x in bought if x.cancellable is None and x.row not in bound):
        yield Notice(
            f"No cancellation terms are entered for {unknown}, so the customer's quote does not "
            "call them non-cancellable."
        )
    if any(line.assumed for line in bought):
        yield Notice(
            "With no delivery history, the dates allow for assumed delays. The Supplier history "
            "page says which."
        )
    if quote.project.order.releases:
        yield Notice("Each price is for one delivery. The job's releases are not counted.")


def against_the_quote(plan: Plan) -> str:
    """For a job that was won from a quote, how its material cost compares. Otherwise empty."""
    if not ((row := plan.project.quote.won) and plan.quantity):
        return ""
    now, then, currency = material_cost(plan), row.material_cost, plan.project.currency
    if each := " a unit" * (plan.quantity != row.quantity):
        now, then = now / plan.quantity, then / row.quantity
    show = wording.price if each else wording.money
    if show(now, currency) == show(then, currency):
        return f"Material costs {show(now, currency)}{each}, as quoted."
    return (
        f"Material costs {show(now, currency)}{each}, which is {show(abs(now - then), currency)} "
        f"{'more' if now > then else 'less'} than the {show(then, currency)} in the quote."
    )
