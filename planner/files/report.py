"""Summaries of what was read: the rows that were left out, and a bill in brief."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from planner import wording
from planner.files.messages import quoted

_SHOWN = 3
_SOURCE = {
    "supplier": "{}",
    "supplier_part": " ({})",
    "unit_cost": " at {:.12g}",
    "min_order": ", minimum {:.12g}",
    "pack_size": ", packs of {:.12g}",
    "quoted_days": ", {:g} days",
}
_COST = ["part", "per_unit", "unit_cost"]


def row_report(left_out: pd.DataFrame, merged: pd.DataFrame) -> pd.DataFrame:
    """A table of the rows that were left out or merged: Row, Outcome and Reason, in order."""
    outcomes = pd.concat([left_out.assign(outcome="Left out"), merged.assign(outcome="Merged")])
    ordered = outcomes.sort_values("row", ignore_index=True)[["row", "outcome", "reason"]]
    return ordered.rename(columns=str.capitalize)


def format_sources(sources: Iterable[Mapping[str, Any]]) -> str:
    """A part's other sources in words, as in "South at 2.4, minimum 50, 14 days; East at 2.6"."""
    return "; ".join(
        "".join(words.format(source[name]) for name, words in _SOURCE.items() if name in source)
        for source in sources
    )


def unit_cost(parts: pd.DataFrame) -> float:
    """What the parts of one unit cost, as far as they have prices."""
    return float(_line_costs(parts).sum())


def _line_costs(parts: pd.DataFrame) -> pd.Series:
    return (parts["per_unit"] * parts["unit_cost"]).mask(parts["customer_supplied"], 0).dropna()


def bill_in_brief(parts: pd.DataFrame, currency: str) -> tuple[str, str]:
    """A headline with what a unit costs, and a line of details.

    The details name the dearest and slowest parts, since a misread figure stands out there.
    """
    headline = wording.count(len(parts), "part")
    if suppliers := len(set(parts["supplier"]) - {""}):
        headline += f" from {wording.count(suppliers, 'supplier')}"
    costs = _line_costs(parts)
    if len(costs):
        headline += f", costing {wording.price(costs.sum(), currency)} a unit"
        if len(costs) < len(parts):
            headline += f" for the {len(costs):,} with a price"
    dearest = [
        f"{quoted(name)} ({pieces:,.6g} × {wording.price(cost, currency)})"
        for name, pieces, cost in parts.loc[
            costs[costs > 0].nlargest(_SHOWN).index, _COST
        ].to_numpy()
    ]
    waits = parts[["part", "quoted_days"]].dropna().nlargest(_SHOWN, "quoted_days")
    slowest = [f"{quoted(name)} ({wording.days(days)})" for name, days in waits.to_numpy()]
    extremes = {"Dearest": dearest, "Slowest": slowest}
    details = [f"{name}: {', '.join(each)}." for name, each in extremes.items() if each]
    absent = {"prices": parts["unit_cost"], "lead times": parts["quoted_days"]}
    if nouns := [noun for noun, terms in absent.items() if terms.isna().all()]:
        details.append(f"The file gives no {' or '.join(nouns)}. Fill them in before planning.")
    if theirs := parts["customer_supplied"].sum():
        details.append(f"The customer supplies {wording.count(theirs, 'part')}.")
    if offered := parts["other_sources"].map(bool).sum():
        details.append(
            f"{wording.count(offered, 'part has', 'parts have')} other sources. The cost shown is "
            "at each part's first source, and the plan may choose another."
        )
    return f"{headline}.", " ".join(details)
