"""When each part can arrive, given its forecast and what has happened to its order so far."""

from collections.abc import Hashable
from dataclasses import dataclass
from datetime import date

import numpy as np

from planner.arrays import Floats
from planner.forecast import Forecast, forecast_components, scale_spread, still_waiting
from planner.forecast.pmf import from_table, quantile
from planner.limits import MAX_LEAD_DAYS
from planner.names import name_key
from planner.project import Component, Project

AT_ONCE = from_table([0], [1.0])


@dataclass(frozen=True, eq=False)
class Arrival:
    """
    Attributes:
        pmf: The days that the part takes: from its order, or from `start`.
        quote: Without one from the supplier, the median lead time.
        start: For an order that is placed, the day from which the remaining wait counts.
        shipment: Counted from zero, and equal for parts that arrive together.
    """

    forecast: Forecast
    pmf: Floats
    quote: int
    shipment: int
    start: date | None
    pinned: date | None


def arrivals_of(project: Project, today: date) -> tuple[Arrival, ...]:
    together = {name_key(each.name) for each in project.suppliers if each.ships_together}
    forecasts = forecast_components(project)
    distinct = {id(forecast.pmf): forecast.pmf for forecast in forecasts}
    scaled = {key: _scaled(pmf, project.order.lead_time_spread) for key, pmf in distinct.items()}
    pmfs = [scaled[id(forecast.pmf)] for forecast in forecasts]
    shipments: dict[Hashable, list[int]] = {}
    for index, part in enumerate(project.components):
        shipments.setdefault(_shipment(part, together) or index, []).append(index)

    parts = project.components
    quotes = [
        quantile(forecast.pmf, 0.5) if part.quoted_days is None else part.quoted_days
        for part, forecast in zip(parts, forecasts, strict=True)
    ]
    arrivals: dict[int, Arrival] = {}
    for shipment, members in enumerate(shipments.values()):
        first = parts[members[0]]
        wait, start = AT_ONCE, first.received_on
        if first.ordered_on and not first.received_on:
            start = max(today, first.ordered_on)
            # A quick part that travels with a slow one is not overdue until both are.
            pmf = slowest([pmfs[index] for index in members])
            if first.promised_on:
                quote = max(quotes[index] for index in members)
                pmf = shifted(pmf, (first.promised_on - first.ordered_on).days - quote)
            elapsed = (start - first.ordered_on).days
            wait = shifted(still_waiting(pmf, elapsed), -elapsed)
        for index in members:
            pmf, pinned = (wait, None) if start else (pmfs[index], parts[index].pinned_date)
            arrivals[index] = Arrival(forecasts[index], pmf, quotes[index], shipment, start, pinned)
    return tuple(arrivals[index] for index in range(len(parts)))


def slowest(pmfs: list[Floats]) -> Floats:
    """Parts in one box share their luck, so the box's tail is the highest of theirs on each day."""
    if len(pmfs) < 2:
        return pmfs[0] if pmfs else AT_ONCE
    at_least = np.zeros(max(map(len, pmfs)) + 1)
    for pmf in pmfs:
        tail = np.cumsum(pmf[::-1])[::-1]
        np.maximum(at_least[: len(pmf)], tail / tail[0], out=at_least[: len(pmf)])
    return at_least[:-1] - at_least[1:]


def shifted(pmf: Floats, days: int) -> Floats:
    """The same wait, that many days longer or shorter, but never over before it starts."""
    return from_table(np.clip(np.arange(len(pmf)) + days, 0, MAX_LEAD_DAYS), pmf)


def _scaled(pmf: Floats, spread: float) -> Floats:
    pmf = scale_spread(pmf, spread)
    return shifted(pmf, 0) if len(pmf) > MAX_LEAD_DAYS + 1 else pmf


def _shipment(part: Component, together: set[str]) -> Hashable | None:
    """A label outranks the supplier's setting. Parts whose orders have parted ways are apart."""
    progress = (part.ordered_on, part.promised_on, part.received_on)
    if part.shipment:
        return ("label", name_key(part.shipment), progress)
    if together and name_key(part.supplier) in together:
        return ("supplier", name_key(part.supplier), progress)
    return None
