"""What a reader tells the user besides its warnings."""

import pandas as pd

from planner import wording
from planner.files.messages import quoted

_SHOWN = 3
_COST = ["part", "per_unit", "unit_cost"]


def row_report(left_out: pd.DataFrame, merged: pd.DataFrame) -> pd.DataFrame:
    """Row, Outcome and Reason for each such row, in the file's order."""
    outcomes = pd.concat([left_out.assign(outcome="Left out"), merged.assign(outcome="Merged")])
    ordered = outcomes.sort_values("row", ignore_index=True)[["row", "outcome", "reason"]]
    return ordered.rename(columns=str.capitalize)


def bill_in_brief(parts: pd.DataFrame, currency: str) -> tuple[str, str]:
    """What a unit costs, and its dearest and slowest parts. A misread figure stands out there."""
    headline = wording.count(len(parts), "part")
    if suppliers := len(set(parts["supplier"]) - {""}):
        headline += f" from {wording.count(suppliers, 'supplier')}"
    costs = (parts["per_unit"] * parts["unit_cost"]).dropna()
    if len(costs):
        headline += f", costing {wording.price(costs.sum(), currency)} a unit"
        if len(costs) < len(parts):
            headline += f" for the {len(costs):,} with a price"
    dearest = [
        f"{quoted(name)} ({pieces:,.6g} × {wording.price(cost, currency)})"
        for name, pieces, cost in parts.loc[costs.nlargest(_SHOWN).index, _COST].to_numpy()
    ]
    waits = parts[["part", "quoted_days"]].dropna().nlargest(_SHOWN, "quoted_days")
    slowest = [f"{quoted(name)} ({wording.days(days)})" for name, days in waits.to_numpy()]
    extremes = {"Dearest": dearest, "Slowest": slowest}
    return f"{headline}.", " ".join(f"{k}: {', '.join(v)}." for k, v in extremes.items() if v)
