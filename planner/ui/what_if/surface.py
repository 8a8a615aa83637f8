"""The cost surface on its page: which one to draw, what is marked on it, and what was clicked."""

from dataclasses import dataclass

import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from planner import wording
from planner.advice.advice import trifle
from planner.advice.policies import simple_rules
from planner.advice.surface import Ladder, Surface, surface
from planner.planning import Plan
from planner.planning.schedule import Schedule
from planner.ui import charts, session
from planner.ui.results import derived
from planner.ui.text import literal
from planner.ui.what_if import drawing
from planner.ui.what_if.terrain import Mark, Terrain

_CHART, _CHOICE = "surface", "point on the surface"
# In the order of the simple rules; the second goes unused without a usual buffer. The first has its
# loss beside it, since a buffer can be as sure as the best plan and still cost much more.
_RULE_STYLES: list[tuple[str, str, tuple[int, int] | None]] = [
    ("diamond", charts.ORANGE, (14, -3)),
    ("diamond", "white", None),
    ("x", charts.PINK, None),
    ("cross", "white", None),
    ("square", charts.PINK, None),
    ("square", "white", None),
]


@dataclass(frozen=True)
class _Choice:
    """It lapses when the job, or the plan that it was made on, changes."""

    version: list[object]
    made_on: Plan
    point: Plan


def chosen(plan: Plan) -> Plan | None:
    choice: _Choice | None = st.session_state.get(_CHOICE)
    if choice and choice.version == session.version() and choice.made_on is plan:
        return choice.point
    forget_choice()
    return None


def forget_choice() -> None:
    st.session_state.pop(_CHOICE, None)


def choose_view(heading: DeltaGenerator) -> str:
    return heading.segmented_control(
        "View",
        ["Contours", "3-D"],
        default="Contours",
        required=True,
        key="surface view",
        label_visibility="collapsed",
        persist_state="session",
    )


def show_surface(unmoved: Plan, plan: Plan, best: Plan, view: str) -> None:
    """`best` is `plan` without the buyer's wishes, and `unmoved` is `best` without the sliders."""
    grid = derived(surface, best, derived(Ladder.of, unmoved))
    terrain = Terrain(grid, best.project.currency, _marks(plan, best))
    caption = _caption(terrain, best, flat=view != "3-D")
    figure: go.Figure | charts.Spec
    if len(grid.ladder.rungs) == 1:
        figure, key = drawing.curve(terrain), _CHART
    elif view == "3-D":
        figure, key = drawing.three_d(terrain), "surface in 3-D"
    else:
        figure, key = drawing.contours(terrain), _CHART

    def choose(number: int) -> None:
        clicked = Plan(best.project, terrain.schedule_of(number), best.optimum)
        st.session_state[_CHOICE] = _Choice(session.version(), plan, clicked)

    charts.show(figure, key, literal(caption), on_click=choose)


def _marks(plan: Plan, best: Plan) -> list[Mark]:
    """The last is drawn on top. A rule that gives the best plan is not marked."""

    def differs(schedule: Schedule) -> bool:
        return abs(schedule.profit - best.expected_profit) >= wording.HALF_A_CENT

    rules = derived(simple_rules, best)
    styles = [_RULE_STYLES[0], *_RULE_STYLES[1 - len(rules) :]]
    marks = [
        Mark(rule.name, rule.schedule, *style)
        for rule, style in zip(rules, styles, strict=True)
        if differs(rule.schedule)
    ]
    if differs(plan.schedule):
        marks.append(Mark("Your plan", plan.schedule, "circle", charts.GREEN, (-11, 0)))
    if (point := chosen(plan)) and point.schedule is not best.schedule:
        marks.append(Mark("This point", point.schedule, "circle", charts.BLUE, (-10, -15)))
    return [*marks, Mark("Best plan", best.schedule, "star", charts.RED, (10, 17))]


def _caption(terrain: Terrain, best: Plan, *, flat: bool) -> str:
    grid, currency = terrain.surface, terrain.currency
    words = ["Click a point for its plan."]
    if len(grid.ladder.rungs) == 1:
        words.append("No other order dates are worth considering, so only the quantity varies.")
    else:
        words += [] if flat else ["Drag to turn it."]
    if terrain.firm:
        words.append(_off_the_firm_quantity(grid, currency))
    if (grid.given_up[:, grid.quantities > best.inputs.quantities[-1]] < -trifle(best)).any():
        words.append(
            "Kits that no customer takes gain only their salvage, so the star stops short."
        )
    if terrain.has_teeth:
        words.append("Packs and price breaks make the teeth.")
    if (gap := terrain.first_gap) is not None:
        words.append(
            f"Blank is out of reach: {grid.quantities[gap]:,} kits need more parts ordered, and "
            f"would ship {wording.days(grid.tardiness[:, gap].min())} late on average."
        )
    return " ".join(words)


def _off_the_firm_quantity(grid: Surface, currency: str) -> str:
    here, least = grid.best_column, grid.given_up.min(axis=0)
    words = []
    for column, side in ((here - 1, "fewer"), (here + 1, "more")):
        if 0 <= column < len(least):
            kits = wording.count(abs(grid.quantities[column] - grid.best.quantity), "kit")
            amount = wording.money(least[here] - least[column], currency, signed=True)
            words.append(f"{amount} for {kits} {side}")
    return f"The order is firm: {', '.join(words)}."
