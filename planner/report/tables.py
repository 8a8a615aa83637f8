"""The plan as tables, under the names that its figures have everywhere."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from typing import Any

import pandas as pd

from planner import wording
from planner.advice.policies import BufferGain, gain_over_buffer
from planner.forecast.scorecard import BAD_CASE
from planner.names import name_key
from planner.planning.lines import Line, NewOrder
from planner.planning.plan import Plan
from planner.project import Project
from planner.project.labels import ORDER_LABELS, SHARES, demand_in_words
from planner.report.contract import damages_in_words
from planner.report.explain import headline, proof, reasons
from planner.report.notices import notices

QUANTITY = "Kits to buy"
ON_TIME = "On-time chance"
PROFIT = "Expected profit"
GAIN = "Gain over your usual buffer"
GAIN_OVER_BEST = "Gain over the best single buffer"
DAYS_LATE = "Expected days late"
KIT_DATE = "Kit date"
LIKELY_SHIP = "Likely ship date"
BAD_CASE_SHIP = "Bad-case ship date"

OVER_QUOTE = "Safety days over quote"
OVER_AVERAGE = "Safety days over average"
RISK = "Chance of missing the kit date"


def gain_name(gain: BufferGain) -> str:
    return GAIN if gain.usual else GAIN_OVER_BEST


def _if_awaited(figure: Callable[[Line], float]) -> Callable[[Line], float | None]:
    return lambda line: figure(line) if line.critical else None


# A part's row is about its next order or, with none, about all that has been ordered.
_COLUMNS: dict[str, Callable[[Line], Any]] = {
    "Supplier": lambda line: line.component.supplier,
    "Part": lambda line: line.component.part,
    "Order by": lambda line: line.order_date,
    "Ask for delivery by": lambda line: line.deliver_by,
    "Quantity": lambda line: line.to_order or line.buy_quantity,
    "Spend": lambda line: round(sum(x.spend for x in line.new) if line.to_place else line.spend, 2),
    OVER_QUOTE: _if_awaited(lambda line: line.buffer_days),
    OVER_AVERAGE: _if_awaited(lambda line: round(line.safety_days, 1) + 0.0),
    RISK: _if_awaited(lambda line: round(line.risk, 6)),
    "Spares": lambda line: line.spares,
    "Cost of spares": lambda line: round(line.spares_cost, 2),
    "Status": lambda line: line.status.value,
    "Description": lambda line: line.component.description,
}


def schedule_table(plan: Plan) -> pd.DataFrame:
    """A row for each part, or for each of its lots. The index is the part's place."""
    why, rows = reasons(plan), []
    for place in parts_by_order(plan):
        line = plan.lines[place]
        lots = [line]
        if len(line.new) > 1:
            lots = [
                replace(
                    line,
                    component=x.supply.terms,
                    deliveries=(x,),
                    spares=x.spares * (x is line.new[-1]),
                )
                for x in line.new
            ]
        rows += [
            (place, {**{name: cell(x) for name, cell in _COLUMNS.items()}, "Why": why[place]})
            for x in lots
        ]
    if plan.releases[1:]:
        rows.sort(key=lambda row: (not plan.lines[row[0]].to_place, row[1]["Order by"] or date.max))
    return pd.DataFrame([row for _, row in rows], index=[place for place, _ in rows])


def parts_by_order(plan: Plan) -> list[int]:
    """The parts' rows in the order of their purchase orders, and then those with none."""
    ordering = list(dict.fromkeys(x.supply.part for order in plan.to_send for x in order.lines))
    rest = [index for index, line in enumerate(plan.lines) if not line.to_place]
    return ordering + sorted(rest, key=lambda i: name_key(plan.lines[i].component.supplier))


def order_title(plan: Plan, order: NewOrder) -> str:
    lines, total = wording.count(len(order.lines), "line"), order.spend
    cost = "no charge" if order.of_the_customer else wording.money(total, plan.project.currency)
    facts = wording.supplier(order.supplier), lines, cost
    return " · ".join([wording.day(order.order_date), *facts])


def order_table(plan: Plan, order: NewOrder) -> pd.DataFrame:
    """An order's lines for the buyer's eyes. What the supplier gets is in `documents`."""
    return pd.DataFrame(
        {
            "Part": plan.part_name(line),
            "Quantity": line.pieces,
            "Unit price": line.unit_cost,
            "Spend": round(line.spend, 2),
            "Ask for delivery by": line.deliver_by,
            OVER_QUOTE: line.buffer_days,
            "Spares": line.spares,
        }
        for line in order.lines
    )


def summary_table(plan: Plan) -> pd.DataFrame:
    dates, gain = plan.dates, gain_over_buffer(plan)
    rows = [
        ("Job", plan.project.name),
        ("Decision", headline(plan)),
        ("Planned on", dates.today),
        ("Currency", plan.project.currency),
        (QUANTITY, plan.quantity),
        (ON_TIME, wording.percent(plan.on_time_probability)),
        (DAYS_LATE, plan.expected_days_late),
        (KIT_DATE, dates.kit),
        (LIKELY_SHIP, plan.ship_date(0.5)),
        (BAD_CASE_SHIP, plan.ship_date(BAD_CASE)),
        *plan.breakdown.items(),
        (PROFIT, plan.expected_profit),
        (gain_name(gain), gain.amount),
        *(("Note", remark) for remark in remarks(plan)),
    ]
    return pd.DataFrame(rows, columns=["Figure", "Value"])


def remarks(plan: Plan) -> list[str]:
    """Everything that qualifies the figures, for wherever they go without the page."""
    made_up = "The job began as the made-up example." if plan.project.made_up else None
    texts = [*(notice.text for notice in notices(plan)), proof(plan), made_up]
    return [text for text in texts if text]


def inputs_table(project: Project) -> pd.DataFrame:
    order, calendar, history = project.order, project.calendar, project.history
    values = dict(order) | {"tardiness_cost": order.late_penalty}
    values |= {
        name: "Yes" if values[name] else "No" for name in ("respect_quotes", "partial_shipments")
    }
    values["assembly_days"] = sum(order.stage_days)
    values |= {name: 100 * values[name] for name in SHARES if values[name] is not None}
    rows = [
        ("Demand (units)", order.demand and demand_in_words(order.demand)),
        *((label, values[name]) for name, label in ORDER_LABELS.items()),
        (
            "Earlier releases",
            "; ".join(f"{x.due_date}: {x.quantity:,}" for x in order.releases) or "None",
        ),
        ("Damages", damages_in_words(order)),
        ("Stages (working days)", "; ".join(f"{x.name}: {x.days}" for x in order.stages) or "None"),
        ("Working days", ", ".join(calendar.workdays)),
        ("Public holidays", calendar.country or "None"),
        ("Plant closures", ", ".join(map(str, calendar.holidays)) or "None"),
        ("Supplier history", (history.file_name or "Included") if history else "None"),
    ]
    return pd.DataFrame(rows, columns=["Input", "Value"])
