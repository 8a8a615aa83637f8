"""From a delivery history or a buyer's estimate to distributions of lead time and demand.

In this package, `quote` is always a supplier's quoted lead time in calendar days, and a slip is the
days taken less the days quoted.
"""

from planner.forecast.components import Forecast, delay_correlation_of, forecast_components
from planner.forecast.delay_correlation import DelayCorrelation
from planner.forecast.demand import demand_pmf
from planner.forecast.model import fit_lead_times
from planner.forecast.pmf import still_waiting
from planner.forecast.spread import scale_spreads
from planner.forecast.verdict import overconfidence

__all__ = [
    "DelayCorrelation",
    "Forecast",
    "delay_correlation_of",
    "demand_pmf",
    "fit_lead_times",
    "forecast_components",
    "overconfidence",
    "scale_spreads",
    "still_waiting",
]
