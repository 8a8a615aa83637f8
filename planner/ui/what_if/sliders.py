"""The sliders, which start from the project's own values."""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from planner.advice.what_if import Scenario
from planner.planning import Plan
from planner.planning.readiness import unit_cost
from planner.project.customer_order import DEFAULT_PENALTY_SHARE
from planner.project.fields import LAST_DAY
from planner.ui import session
from planner.ui.columns import DAY_FORMAT
from planner.ui.defaults import USUAL_ORDER_COST

_IN_A_ROW = 5
_WEEK = timedelta(weeks=1)
_MOST_WEEKS = 12
_OF_NOW = "%.4g%% of now"


@dataclass(frozen=True)
class _Slider:
    """One slider. `now` is the job's own value, and a percentage is passed on as a share."""

    label: str
    now: Any
    least: Any
    most: Any
    step: Any
    format: str = _OF_NOW

    def moved_to(self, value: Any) -> date | float | None:
        if isinstance(value, date):
            return None if value == self.now else value
        scale = 100 if "%%" in self.format else 1
        return None if math.isclose(value, self.now) else float(f"{value / scale:.10g}")


def show_sliders(plan: Plan, heading: DeltaGenerator) -> Scenario:
    """Draw the sliders, and give the values that are moved. The second row shows on request."""
    state, sliders = st.session_state, _sliders(plan)
    # New keys start the sliders afresh: after a reset, and whenever the project itself changes.
    version = hash((state.get("what-if resets", 0), *session.version(), plan.project))
    keys = {name: f"what-if {name} {version}" for name in sliders}
    moved = {
        name: value
        for name, slider in sliders.items()
        if (value := slider.moved_to(state.get(keys[name], slider.now))) is not None
    }
    names = list(sliders)
    more = heading.toggle("More sliders", key="more sliders", persist_state="session")
    rows = [names[:_IN_A_ROW]]
    if more or moved.keys() - rows[0]:
        rows.append(names[_IN_A_ROW:])
    # One container for both rows, so that what follows keeps its place.
    with st.container(gap="xsmall", key="sliders"):
        for row in rows:
            for name, column in zip(row, st.columns(_IN_A_ROW, gap="medium"), strict=True):
                slider = sliders[name]
                column.slider(
                    slider.label,
                    *(slider.least, slider.most, slider.now, slider.step, slider.format),
                    key=keys[name],
                    persist_state="session",
                )
    return Scenario(**moved)  # type: ignore[arg-type]


def reset_sliders() -> None:
    st.session_state["what-if resets"] = st.session_state.get("what-if resets", 0) + 1


def _sliders(plan: Plan) -> dict[str, _Slider]:
    order, cost, due = plan.project.order, unit_cost(plan.project) or 1.0, plan.dates.due
    price = order.price or cost
    penalty = order.late_penalty or DEFAULT_PENALTY_SHARE * price
    rate, ordering = 100 * order.holding_rate, order.order_cost or USUAL_ORDER_COST
    cost_step = 10 ** math.floor(math.log10(cost) - 2)
    most_salvage = max(cost // cost_step * cost_step, order.salvage)
    earliest = due - _WEEK * min(max((due - plan.dates.today) // _WEEK, 0), _MOST_WEEKS)
    latest = due + _WEEK * min((LAST_DAY - due) // _WEEK, _MOST_WEEKS)

    def amount(label: str, unit: str, *values: float) -> _Slider:
        now, least, most, step = map(float, values)
        return _Slider(label, now, least, most, step, unit)

    each, now = "%.6g a unit", order.price or 0
    return {
        "tardiness_cost": amount(
            "Late penalty", "%.4g a unit a day", order.late_penalty, 0, 5 * penalty, penalty / 10
        ),
        "due_date": _Slider("Due date", due, earliest, latest, _WEEK, DAY_FORMAT),
        "demand": _Slider("Customer's quantity", 100, 25, 200, 5),
        "lead_time_spread": _Slider("Spread of lead times", 100, 0, 200, 10),
        "order_cost": amount(
            "Cost of placing an order", "%.6g", order.order_cost, 0, 8 * ordering, ordering / 5
        ),
        "holding_rate": amount("Holding rate", "%.4g%% a year", rate, 0, max(60, 2 * rate), 1),
        "price": amount("Selling price", each, now, now / 2, 1.5 * price, price / 100),
        "demand_spread": _Slider("Spread of the quantity", 100, 0, 200, 10),
        "part_costs": _Slider("Cost of parts", 100, 50, 150, 1),
        "salvage": amount(
            "Salvage value", each, order.salvage, min(0, 2 * order.salvage), most_salvage, cost_step
        ),
    }
