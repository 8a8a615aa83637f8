"""The cost surface on its page: which one to draw, what is marked on it, and what was clicked."""

from dataclasses import dataclass

import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from planner import wording
from planner.advice.advice import trifle
from planner.advice.policies import buffers
from planner.advice.surface import Ladder, Surface, surface
from planner.planning import Plan
from planner.planning.schedule import Schedule
from planner.ui import charts, session
from planner.ui.results import derived
from planner.ui.text import literal
from planner.ui.what_if import drawing
from planner.ui.what_if.terrain import Mark, Terrain

_CHART, _CHOICE = "surface", "point on the surface"
_HOW_TO_CHOOSE = "Plans by quantity and on-time chance. Arrow keys choose one, and Home the best."
# In the order of the buffers; the second goes unused without a usual buffer. The first has its
# loss beside it, since a buffer can be as sure as the best plan and still cost much more.
_RULE_STYLES: list[tuple[str, str, tuple[int, int] | None]] = [
    ("diamond", charts.ORANGE, (14, -3)),
    ("diamond", "white", None),
    ("x", charts.PINK, None),
]


@dataclass(frozen=True)
class _Choice:
    """A chosen point. It lapses when the job, or the plan that it was made on, changes."""

    version: list[object]
    made_on: Plan
    point: Plan


def chosen(plan: Plan) -> Plan | None:
    """The plan at the point of the surface that the buyer has chosen, if any."""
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
        ["Map", "3-D"],
        default="Map",
        required=True,
        key="surface view",
        label_visibility="collapsed",
        persist_state="session",
    )


def show_surface(unmoved: Plan, plan: Plan, best: Plan, view: str) -> None:
    """Draw the surface around the best plan, and let a point of it be chosen.

    `best` is `plan` without the buyer's target, fixed quantity and pins. `unmoved` is `best`
    without the sliders, and sets the axes so that they stay put.
    """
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
        _choose(plan, best, terrain.schedule_of(number))

    # The last mark is the star. Before it comes the point in view, if that is another.
    marks = [charts.Stop(n, *terrain.spot(terrain.marks[n])) for n in range(-len(terrain.marks), 0)]
    in_view = [x for x in marks if terrain.marks[x.number].symbol == "circle"]
    at_the_star = (point := chosen(plan)) and point.schedule is best.schedule
    start = marks[-1] if at_the_star or not in_view else in_view[-1]
    chooser = charts.Chooser(_HOW_TO_CHOOSE, [marks[-1], *terrain.stops()], start, choose)
    charts.show(figure, key, literal(caption), chooser)


def choose_the_best(plan: Plan, best: Plan) -> None:
    _choose(plan, best, best.schedule)


def _choose(plan: Plan, best: Plan, schedule: Schedule) -> None:
    point = Plan(best.project, schedule, best.optimum)
    st.session_state[_CHOICE] = _Choice(session.version(), plan, point)


def _marks(plan: Plan, best: Plan) -> list[Mark]:
    """The plans that are marked on the surface. The star is last, and so is drawn on top."""

    def differs(schedule: Schedule) -> bool:
        return abs(schedule.profit - best.expected_profit) >= wording.HALF_A_CENT

    rules = derived(buffers, best)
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
    if len(grid.ladder.rungs) == 1:
        words = ["Each point is a quantity to buy. No other order dates are worth considering."]
    else:
        words = [
            "Each point is a plan, by the kits that you buy and the chance of shipping on time. "
            f"The {'darker' if flat else 'higher'} it is, the less it earns than the best one."
        ]
    words.append("Click a point to see its plan, or use the arrow keys and Home.")
    if not flat:
        words.append("Drag to turn the view.")
    if any(mark.symbol in ("diamond", "x") for mark in terrain.marks):
        words.append("A buffer adds the same days to every quoted lead time.")
    if terrain.firm:
        words.append(_off_the_firm_quantity(grid, currency))
    if (grid.given_up[:, grid.quantities > best.inputs.quantities[-1]] < -trifle(best)).any():
        words.append(
            "More kits would earn more only by their salvage value, so the best plan buys no more "
            "than the customer can take."
        )
    if terrain.has_teeth:
        words.append("The jagged edges come from packs and price breaks.")
    if (gap := terrain.first_gap) is not None:
        words.append(
            f"The blank area cannot be reached: {grid.quantities[gap]:,} kits need more parts "
            f"ordered, and would ship {wording.days(grid.tardiness[:, gap].min())} late on average."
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
    return f"The quantity is fixed, so another changes the profit: {', '.join(words)}."
