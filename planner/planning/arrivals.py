"""When each part can arrive, given its forecast and what has happened to its order so far."""

from collections.abc import Hashable
from dataclasses import dataclass
from datetime import date

import numpy as np

from planner.arrays import Floats
from planner.forecast import Forecast, forecast_components, scale_spread, still_waiting
from planner.forecast.pmf import from_table
from planner.limits import MAX_LEAD_DAYS
from planner.names import name_key
from planner.project import Component, Project

AT_ONCE = from_table([0], [1.0])


@dataclass(frozen=True, eq=False)
class Arrival:
    """
    Attributes:
        pmf: The days that the part takes: from its order, or from `start`.
        start: For an order that is placed, the day from which the remaining wait counts.
        shipment: Equal for parts that arrive together.
    """

    forecast: Forecast
    pmf: Floats
    quote: int
    shipment: Hashable
    start: date | None
    pinned: date | None


def arrivals_of(project: Project, today: date) -> tuple[Arrival, ...]:
    together = {name_key(each.name) for each in project.suppliers if each.ships_together}
    forecasts = forecast_components(project)
    distinct = {id(forecast.pmf): forecast.pmf for forecast in forecasts}
    scaled = {key: _scaled(pmf, project.order.lead_time_spread) for key, pmf in distinct.items()}
    arrivals = []
    for index, (part, forecast) in enumerate(zip(project.components, forecasts, strict=True)):
        pmf = scaled[id(forecast.pmf)]
        quote = int(np.flatnonzero(pmf)[0]) if part.quoted_days is None else part.quoted_days
        start, pinned = None, part.pinned_date
        if part.received_on:
            pmf, start, pinned = AT_ONCE, part.received_on, None
        elif part.ordered_on:
            start, pinned = max(today, part.ordered_on), None
            if part.promised_on:
                pmf = shifted(pmf, (part.promised_on - part.ordered_on).days - quote)
            elapsed = (start - part.ordered_on).days
            pmf = shifted(still_waiting(pmf, elapsed), -elapsed)
        shipment = _shipment(part, together) or index
        arrivals.append(Arrival(forecast, pmf, quote, shipment, start, pinned))
    return tuple(arrivals)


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
