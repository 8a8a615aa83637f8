"""The plan in view beside the one that it departs from: figures, safety times and order dates."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd
import streamlit as st

from planner import wording
from planner.advice.adopting import Adoption, adoption, freed
from planner.desk.desk import with_stock_of
from planner.desk.sharing import changes_shared_costs
from planner.planning import Plan
from planner.planning.lines import Line
from planner.report import tables
from planner.report.notices import assumed_parts
from planner.ui import charts, inputs, session
from planner.ui.columns import SAFETY_DAYS, date_column, describe, show_table
from planner.ui.plan.safety import by_risk
from planner.ui.results import derived, plan_of
from planner.ui.text import literal

_MOST_BARS = 7
# The most characters of a part's name.
_LONGEST = 18
# On a laptop: the width of the chart, and of its column of dates.
_PANEL_PIXELS, _DATE_PIXELS = 312, 100
# By how far a date stands from the middle of its row. This blue can be read on either theme.
_DATE_COLOURS = {-0.2: charts.GREY, 0: None, 0.2: "#2B8FCB"}

_SAFETY = (
    "Safety days come on top of the quoted lead time. These are the riskiest parts, in the colours "
    "of the table above."
)

_FIGURES: dict[str, Callable[[Plan], str]] = {
    tables.QUANTITY: lambda plan: f"{plan.quantity:,}",
    tables.ON_TIME: lambda plan: wording.percent(plan.on_time_probability),
    "Orders to place": lambda plan: f"{len(plan.orders):,}",
    tables.PROFIT: lambda plan: wording.money(plan.expected_profit, plan.project.currency),
}


@dataclass(frozen=True)
class Comparison:
    """What the page shows beside the surface.

    Attributes:
        plans: By name: the one to compare with, if any, and then the one in view.
        adoption: What would make a point of the surface the project's plan.
    """

    headline: str
    plans: dict[str, Plan]
    adoption: Adoption | None = None


def compare(saved: Plan, plan: Plan, best: Plan, point: Plan | None) -> Comparison:
    """The two plans to set side by side, and which earns more.

    `plan` is the saved one under the sliders. `best` is that without the buyer's target, fixed
    quantity and pins, and `point` is the plan chosen on the surface.
    """

    def against(other: Plan, shown: Plan) -> str:
        gain = shown.expected_profit - other.expected_profit
        if abs(gain) < wording.HALF_A_CENT:
            return "earns the same"
        amount = wording.money(abs(gain), shown.project.currency)
        return f"earns {amount} {'more' if gain > 0 else 'less'}"

    if point and point.schedule is not best.schedule:
        plans = {"Best plan": best, "This point": point}
        adopted = derived(adoption, plan, point.schedule)
        return Comparison(f"This point {against(best, point)}", plans, adopted)
    if point and plan is not best:
        plans = {"Your plan": plan, "Best plan": best}
        return Comparison(f"The best plan {against(plan, best)}", plans, derived(freed, plan))
    if plan is not saved:
        return Comparison(f"The job {against(saved, plan)}", {"Now": saved, "What if": plan})
    if plan.expected_profit < best.expected_profit - wording.HALF_A_CENT:
        plans = {"Best plan": best, "Your plan": plan}
        return Comparison(f"Your plan {against(best, plan)}", plans)
    return Comparison("Your plan is the best one", {"Your plan": plan})


def show_summary(comparison: Comparison) -> None:
    st.markdown(f"##### {literal(comparison.headline)}\n{_table(comparison.plans)}", anchors=False)


def show_safety_times(comparison: Comparison) -> None:
    """The safety times of the riskiest parts. The first plan picks them, so that they stay put."""
    for plan in comparison.plans.values():
        if parts := derived(_riskiest, plan):
            charts.show(_safety_figure(comparison.plans, parts), "safety change", _SAFETY)
            return


def show_adopting(comparison: Comparison, plan: Plan, *, moved: bool) -> None:
    """Say what Adopt would save."""
    if settings := _settings(comparison, moved=moved):
        for_all = changes_shared_costs(session.browser_tab().desk, session.address(), plan.project)
        shared = " The order cost and holding rate hold for your other jobs too." * for_all
        st.caption(f"**Adopt** {literal(settings + '.' + _if_adopted(comparison))}{shared}")
    elif wishes := derived(freed, plan).settings:
        st.caption(literal(f"The best plan {wording.listed(wishes)}."))
    else:
        st.caption("Move a slider or choose a point. Nothing is saved until you adopt it.")
    if derived(assumed_parts, plan):
        st.caption("These figures rest on assumed lead times.")


def _if_adopted(comparison: Comparison) -> str:
    """The figures after adopting, if they differ: a point's own dates are not kept."""
    *_, shown = comparison.plans.values()
    if not comparison.adoption:
        return ""
    after = plan_of(comparison.adoption.project)
    figures = [
        [_FIGURES[x](plan) for x in (tables.ON_TIME, tables.PROFIT)] for plan in (shown, after)
    ]
    if figures[0] == figures[1]:
        return ""
    return " The dates are then planned again, to {} on time and a profit of {}.".format(
        *figures[1]
    )


def adopt_button(comparison: Comparison, plan: Plan, *, moved: bool) -> None:
    nothing = not _settings(comparison, moved=moved)
    if st.button("Adopt", type="primary", disabled=nothing, key="adopt"):
        adopted = comparison.adoption or Adoption(plan.project, [])
        change = "the adopted plan" if adopted.settings else "the what-if values"
        # A share of the stock is not a count to save. The desk gives it again.
        inputs.save_and_rerun(lambda shown: with_stock_of(adopted.project, shown), change)


def _settings(comparison: Comparison, *, moved: bool) -> str:
    """What adopting would do."""
    of_the_point = comparison.adoption.settings if comparison.adoption else []
    return wording.listed([*moved * ["saves the sliders' values"], *of_the_point])


def _table(plans: dict[str, Plan]) -> str:
    """The plans' figures as a Markdown table. The colours of its headings key the chart."""
    tints = ["gray", "blue"][-len(plans) :]
    rows = [["", *(f":{tint}[{name}]" for name, tint in zip(plans, tints, strict=True))]]
    for name, read in _FIGURES.items():
        rows.append([name, *(literal(read(plan)) for plan in plans.values())])
    lines = ["|".join(f":small[{cell}]" for cell in row) for row in rows]
    return "\n".join([lines[0], "-" + "|-:" * len(plans), *lines[1:]])


def _riskiest(plan: Plan) -> list[int]:
    """The riskiest parts, with no two from one order."""
    orders: dict[object, int] = {}
    for part in by_risk(plan):
        line = plan.lines[part]
        orders.setdefault((line.component.supplier, line.order_date), part)
    return sorted(orders.values(), key=lambda part: not plan.lines[part].to_place)[:_MOST_BARS]


def _safety_figure(plans: dict[str, Plan], parts: list[int]) -> charts.Spec:
    first = next(iter(plans.values()))
    names = wording.short_names([first.lines[part].component.part for part in parts], _LONGEST)
    traces = []
    colours = [charts.GREY, charts.BLUE][-len(plans) :]
    shifts = [-0.2, 0.2] if len(plans) > 1 else [0]
    for (name, plan), colour, shift in zip(plans.items(), colours, shifts, strict=True):
        lines = [plan.lines[part] for part in parts]
        traces += [_bars(name, lines, colour), _dates(lines, shift)]
    left = 10 + 7 * max(map(len, names))
    bars = 1 - _DATE_PIXELS / (_PANEL_PIXELS - min(left, 10 + 7 * _LONGEST))
    layout = charts.row_layout(names, SAFETY_DAYS)
    del layout["meta"]
    layout |= {"height": 62 + 32 * max(len(parts), 2), "showlegend": False}
    layout["margin"] |= {"l": left, "r": 0, "t": 14, "b": 48}
    layout["xaxis"] |= {"domain": [0, bars], "fixedrange": True, "automargin": False}
    layout["xaxis"]["title"] |= {"font": {"size": 12}, "standoff": 12}
    layout["xaxis2"] = {
        "domain": [bars, 1],
        "automargin": False,
        "zeroline": False,
        "fixedrange": True,
        "tickvals": [0],
        "ticktext": ["Order by"],
    }
    return {"data": traces, "layout": layout}


def _bars(name: str, lines: list[Line], colour: str) -> charts.Spec:
    return {
        "type": "bar",
        "x": [line.buffer_days for line in lines],
        "orientation": "h",
        "name": name,
        "marker": {"color": colour},
        **charts.hover(
            [describe(line), f"{name}: {wording.days(line.buffer_days)}, {_when(line)}"]
            for line in lines
        ),
    }


def _dates(lines: list[Line], shift: float) -> charts.Spec:
    """The order dates, in a column of their own beside the bars."""
    return {
        "type": "scatter",
        "x": [0] * len(lines),
        "y": [row + shift for row in range(len(lines))],
        "text": [_when(line) for line in lines],
        "textfont": {"size": 11, "color": _DATE_COLOURS[shift]},
        "mode": "text",
        "xaxis": "x2",
        "hoverinfo": "skip",
        "cliponaxis": False,
    }


def _when(line: Line) -> str:
    return wording.day(line.order_date) if line.to_place and line.order_date else line.status


def show_parts(comparison: Comparison) -> None:
    *_, shown = comparison.plans.values()
    columns: dict[str, list[object]] = {
        "Part": [line.component.part for line in shown.lines],
        "Supplier": [line.component.supplier for line in shown.lines],
    }
    config = {}
    for name, plan in comparison.plans.items():
        config[label := f"{name}: order by"] = date_column()
        columns[label] = [line.order_date if line.to_place else None for line in plan.lines]
    for name, plan in comparison.plans.items():
        days = [line.buffer_days if line.critical else None for line in plan.lines]
        columns[f"{name}: {SAFETY_DAYS.lower()}"] = [*days]
    show_table(pd.DataFrame(columns), shown.project.currency, column_config=config)
