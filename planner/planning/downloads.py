"""The plan as a file: Excel, CSV, calendar or JSON."""

import json
from collections.abc import Callable
from datetime import date

from planner import wording
from planner.files.export import Reminder, calendar_bytes, csv_bytes, workbook_bytes
from planner.names import name_key
from planner.planning import tables
from planner.planning.plan import Plan
from planner.project.parts_table import LABELS, parts_table


def as_workbook(plan: Plan) -> bytes:
    sheets = {
        "Schedule": tables.schedule_table(plan),
        "Summary": tables.summary_table(plan),
        "Parts": parts_table(plan.project.components).rename(columns=LABELS),
        "Inputs": tables.inputs_table(plan.project),
    }
    amounts = ["Spend", "Cost of spares", *plan.breakdown, tables.PROFIT, tables.GAIN]
    formats = dict.fromkeys(amounts, "#,##0.00")
    formats |= {tables.RISK: "0.0%", tables.OVER_AVERAGE: "0.0", tables.DAYS_LATE: "0.00"}
    return workbook_bytes(sheets, formats)


def as_csv(plan: Plan) -> bytes:
    table = tables.schedule_table(plan)
    table[tables.OVER_QUOTE] = table[tables.OVER_QUOTE].astype("Int64")
    for name in ("Quantity", "Spares"):
        table[name] = table[name].convert_dtypes()
    return csv_bytes(table)


def as_calendar(plan: Plan) -> bytes:
    """An event for each supplier on each day that it gets an order."""
    orders: dict[tuple[date, str], list[int]] = {}
    for index, line in enumerate(plan.lines):
        if line.to_place and line.order_date:
            supplier = name_key(line.component.supplier)
            orders.setdefault((line.order_date, supplier), []).append(index)
    reminders = []
    for (day, _), positions in sorted(orders.items()):
        lines = [plan.lines[index] for index in positions]
        parts = [line.component.part for line in lines]
        supplier = lines[0].component.supplier
        details = [
            f"{line.component.part}: {wording.count(line.buy_quantity, 'piece')}, "
            f"ask for delivery by {wording.day(line.deliver_by or day)}"
            for line in lines
        ]
        reminders.append(
            Reminder(
                identity=repr((plan.project.name, positions[0], parts[0])),
                day=day,
                title=f"Order {wording.listed(parts)}" + (f" from {supplier}" if supplier else ""),
                details="\n".join([plan.project.name, *details]),
            )
        )
    return calendar_bytes(reminders, plan.model.dates.today)


def as_json(plan: Plan) -> bytes:
    lines = [
        {
            "part": line.component.part,
            "supplier": line.component.supplier,
            "order_date": line.order_date,
            "deliver_by": line.deliver_by,
            "buy_quantity": int(line.buy_quantity)
            if line.buy_quantity % 1 == 0
            else line.buy_quantity,
            "spend": line.spend,
            "safety_days": round(line.safety_days, 9) + 0.0,
            "safety_days_over_quote": line.buffer_days,
        }
        for line in plan.lines
    ]
    document = {
        "quantity": plan.quantity,
        "expected_profit": plan.expected_profit,
        "on_time_probability": plan.on_time_probability,
        "expected_days_late": plan.expected_days_late,
        "optimality_gap": plan.gap + (plan.target.cost if plan.target else 0),
        "notes": tables.remarks(plan),
        "lines": lines,
    }
    return f"{json.dumps(document, indent=1, default=date.isoformat, allow_nan=False)}\n".encode()


BY_ENDING: dict[str, Callable[[Plan], bytes]] = {
    ".xlsx": as_workbook,
    ".csv": as_csv,
    ".ics": as_calendar,
    ".json": as_json,
}
