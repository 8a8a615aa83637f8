"""The plan as tables, under the names that its figures have everywhere."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from planner import wording
from planner.forecast.scorecard import BAD_CASE
from planner.names import name_key
from planner.planning.explain import headline, out_of_reach, proof, reasons
from planner.planning.lines import Line
from planner.planning.notices import notices
from planner.planning.plan import Plan
from planner.planning.policies import gain_over_quotes
from planner.project import Project
from planner.project.labels import ORDER_LABELS, SHARES, demand_in_words

QUANTITY = "Kits to buy"
ON_TIME = "On-time chance"
PROFIT = "Expected profit"
GAIN = "Gain over ordering on the quotes"
DAYS_LATE = "Expected days late"
LIKELY_SHIP = "Likely ship date"
BAD_CASE_SHIP = "Bad-case ship date"

OVER_QUOTE = "Safety days over quote"
OVER_AVERAGE = "Safety days over average"
RISK = "Chance of missing the kit date"
# What a purchase order needs.
ORDER_COLUMNS = ("Supplier", "Part", "Order by", "Ask for delivery by", "Quantity", "Spend")


def _if_bought(figure: Callable[[Line], float]) -> Callable[[Line], float | None]:
    return lambda line: figure(line) if line.order_date else None


COLUMNS: dict[str, Callable[[Line], Any]] = {
    "Supplier": lambda line: line.component.supplier,
    "Part": lambda line: line.component.part,
    "Order by": lambda line: line.order_date,
    "Ask for delivery by": lambda line: line.deliver_by,
    "Quantity": lambda line: line.buy_quantity,
    "Spend": lambda line: round(line.spend, 2),
    OVER_QUOTE: _if_bought(lambda line: line.buffer_days),
    OVER_AVERAGE: _if_bought(lambda line: round(line.safety_days, 1) + 0.0),
    RISK: _if_bought(lambda line: round(line.risk, 6)),
    "Spares": lambda line: line.spares,
    "Cost of spares": lambda line: round(line.spares_cost, 2),
    "Status": lambda line: line.status.value,
    "Description": lambda line: line.component.description,
}


def schedule_table(plan: Plan) -> pd.DataFrame:
    """By supplier, the one with the first order first. The index is each part's position."""
    lines = plan.lines
    table = pd.DataFrame({name: [cell(line) for line in lines] for name, cell in COLUMNS.items()})
    table["Why"] = reasons(plan)
    days = pd.to_datetime(table["Order by"])
    suppliers = table["Supplier"].map(name_key)
    keys = pd.DataFrame({"first": days.groupby(suppliers).transform("min"), "name": suppliers})
    return table.loc[keys.assign(day=days).sort_values(["first", "name", "day"]).index]


def summary_table(plan: Plan) -> pd.DataFrame:
    dates = plan.model.dates
    rows = [
        ("Project", plan.project.name),
        ("Decision", headline(plan)),
        ("Planned on", dates.today),
        ("Currency", plan.project.currency),
        (QUANTITY, plan.quantity),
        (ON_TIME, wording.percent(plan.on_time_probability)),
        (DAYS_LATE, plan.expected_days_late),
        ("Kit date", dates.kit),
        (LIKELY_SHIP, plan.ship_date(0.5)),
        (BAD_CASE_SHIP, plan.ship_date(BAD_CASE)),
        *plan.breakdown.items(),
        (PROFIT, plan.expected_profit),
        (GAIN, gain_over_quotes(plan)),
        *(("Note", remark) for remark in remarks(plan)),
    ]
    return pd.DataFrame(rows, columns=["Figure", "Value"])


def remarks(plan: Plan) -> list[str]:
    """Everything that qualifies the figures, for wherever they go without the page."""
    made_up = "The project began as the made-up example." if plan.project.made_up else None
    texts = [out_of_reach(plan), *(notice.text for notice in notices(plan)), proof(plan), made_up]
    return [text for text in texts if text]


def inputs_table(project: Project) -> pd.DataFrame:
    order, calendar, history = project.order, project.calendar, project.history
    values = dict(order) | {"tardiness_cost": order.late_penalty}
    values["respect_quotes"] = "Yes" if order.respect_quotes else "No"
    values |= {name: 100 * values[name] for name in SHARES if values[name] is not None}
    rows = [
        ("Demand (units)", order.demand and demand_in_words(order.demand)),
        *((label, values[name]) for name, label in ORDER_LABELS.items()),
        ("Working days", ", ".join(calendar.workdays)),
        ("Public holidays", calendar.country or "None"),
        ("Plant closures", ", ".join(map(str, calendar.holidays)) or "None"),
        ("Supplier history", (history.file_name or "Included") if history else "None"),
    ]
    return pd.DataFrame(rows, columns=["Input", "Value"])
