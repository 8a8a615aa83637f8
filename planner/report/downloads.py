"""The plan as a file: Excel, CSV or JSON."""

import json
from datetime import date

import pandas as pd

from planner.files.export import csv_bytes, workbook_bytes
from planner.planning.plan import Plan
from planner.project.parts_table import parts_table
from planner.report import tables
from planner.report.contract import releases_table
from planner.report.open_orders import open_orders_table, own_lines
from planner.report.result import plan_document
from planner.report.sources import reserve_with_its_cost


def as_workbook(plan: Plan) -> bytes:
    sheets = {
        "Schedule": tables.schedule_table(plan),
        "Summary": tables.summary_table(plan),
        "Parts": parts_table(plan.project.components),
        "Inputs": tables.inputs_table(plan.project),
    }
    if plan.releases[1:] or plan.dates.firm_days:
        sheets["Releases"] = releases_table(plan)
    if plan.reserves:
        sheets["Fallbacks"] = pd.DataFrame(
            {"Fallback": [reserve_with_its_cost(plan, x) for x in plan.reserves]}
        )
    if plan.project.under_way:
        sheets["Orders placed"] = open_orders_table(own_lines(plan), plan.dates.today)
    gains = [tables.GAIN, tables.GAIN_OVER_BEST]
    amounts = ["Spend", "Cost of spares", *plan.breakdown, tables.PROFIT, *gains]
    formats = dict.fromkeys(amounts, "#,##0.00")
    formats |= {tables.RISK: "0.0%", tables.OVER_AVERAGE: "0.0", tables.DAYS_LATE: "0.00"}
    return workbook_bytes(sheets, formats)


def as_csv(plan: Plan) -> bytes:
    table = tables.schedule_table(plan)
    table[tables.OVER_QUOTE] = table[tables.OVER_QUOTE].astype("Int64")
    for name in ("Quantity", "Spares"):
        table[name] = table[name].convert_dtypes()
    return csv_bytes(table)


def as_json(plan: Plan) -> bytes:
    return json_bytes(plan_document(plan))


def json_bytes(document: object) -> bytes:
    return f"{json.dumps(document, indent=1, default=date.isoformat, allow_nan=False)}\n".encode()
