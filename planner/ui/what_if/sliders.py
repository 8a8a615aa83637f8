"""The sliders, which start from the project's own values."""

import math
from dataclasses import dataclass

import streamlit as st

from planner.advice.what_if import Scenario
from planner.planning.readiness import unit_cost
from planner.project import Project
from planner.project.labels import ORDER_LABELS
from planner.project.model import DEFAULT_PENALTY_SHARE

_FORMATS = {"tardiness_cost": "%.4g", "price": "%.6g", "salvage": "%.6g"}


@dataclass(frozen=True)
class _Slider:
    """`now` is the project's value. The scenario gets the slider's, divided by `scale`."""

    label: str
    now: float
    least: float
    most: float
    step: float
    scale: float = 1.0


def show_sliders(project: Project) -> Scenario:
    # New keys start the sliders afresh: after a reset, and whenever the project itself changes.
    version = hash((st.session_state.get("what-if resets", 0), project))
    values = {}
    for name, slider in _sliders(project).items():
        value = st.slider(
            slider.label,
            float(slider.least),
            float(slider.most),
            float(slider.now),
            float(slider.step),
            format=_FORMATS.get(name, "%.4g%%"),
            key=f"what-if {name} {version}",
            persist_state="session",
            help=f"Now {slider.now:,.6g}{'' if name in _FORMATS else '%'}.",
        )
        if not math.isclose(value, slider.now):
            values[name] = float(f"{value / slider.scale:.10g}")
    return Scenario(**values)


def reset_sliders() -> None:
    st.session_state["what-if resets"] = st.session_state.get("what-if resets", 0) + 1


def _sliders(project: Project) -> dict[str, _Slider]:
    order, cost = project.order, unit_cost(project) or 1.0
    price = order.price or cost
    penalty = order.late_penalty or DEFAULT_PENALTY_SHARE * price
    rate = 100 * order.holding_rate
    cost_step = 10 ** math.floor(math.log10(cost) - 2)
    most_salvage = max(cost // cost_step * cost_step, order.salvage)
    absolute = {
        "tardiness_cost": (order.late_penalty, 0, 5 * penalty, penalty / 10),
        "holding_rate": (rate, 0, max(60, 2 * rate), 1, 100),
        "price": (order.price or 0, (order.price or 0) / 2, 1.5 * price, price / 100),
        "salvage": (order.salvage, min(0, 2 * order.salvage), most_salvage, cost_step),
    }
    return {
        **{name: _Slider(ORDER_LABELS[name], *values) for name, values in absolute.items()},
        "part_costs": _Slider("Cost of parts", 100, 50, 150, 1, 100),
        "demand": _Slider("Demand", 100, 25, 200, 5, 100),
        "demand_spread": _Slider("Spread of demand", 100, 0, 200, 10, 100),
        "lead_time_spread": _Slider("Spread of lead times", 100, 0, 200, 10, 100),
    }
