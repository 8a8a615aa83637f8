"""How many units the customer may take: the fields, and a chart of what they say."""

from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from planner import wording
from planner.errors import InputError
from planner.files.cells.typed import as_typed, typed_count, typed_percent
from planner.forecast import demand_pmf
from planner.forecast.pmf import quantile
from planner.limits import MAX_DEMAND
from planner.optimize.demand import Demand as Distribution
from planner.planning.solver_input import demand_of
from planner.project import CustomerOrder, Project
from planner.project.demand import Demand, FixedDemand, TableDemand
from planner.project.edit import build, with_order
from planner.ui import charts, inputs, session
from planner.ui.columns import table_height
from planner.ui.table_editor import Edits, table_editor
from planner.ui.text import literal
from planner.ui.upload import upload_order_changes

_KINDS = {
    "fixed": "No, it is fixed",
    "three_point": "Yes: lowest, likely and highest",
    "table": "Yes: a few scenarios",
    "normal": "Yes: an average and a spread (normal)",
    "poisson": "Yes: by chance around an average (Poisson)",
    "record": "Yes: as the customer's past orders did",
}
_FIELDS = {
    "fixed": {"quantity": "Customer's quantity"},
    "three_point": {"lowest": "Lowest quantity", "likely": "Most likely", "highest": "Highest"},
    "normal": {"mean": "Average quantity", "sd": "Standard deviation"},
    "poisson": {"mean": "Average quantity"},
    "record": {
        "quantity": "First ordered",
        "lowest": "Contract's lowest",
        "highest": "Contract's highest",
    },
}
_MOST_BARS = 80


def show_demand() -> None:
    order = session.project().order
    numbers, kind = st.columns([15, 19] if len(_labels(order.demand)) < 2 else [22, 12])
    with numbers:
        if isinstance(order.demand, TableDemand):
            _show_scenarios()
        else:
            _show_numbers(order.demand)
    if order.demand:
        with kind:
            _show_kind(order.demand)


def show_chances() -> None:
    """A chart of the quantities that the customer may take, and an upload to learn them."""
    order = session.project().order
    if not order.demand:
        st.caption("Enter the quantity first.")
        return
    if not isinstance(order.demand, FixedDemand):
        _show_preview(order)
    st.markdown("Upload the customer's past orders to learn how its quantities change.")
    if uploaded := upload_order_changes(session.job_key("order changes")):
        record = {
            "kind": "record",
            "quantity": _typical(order.demand),
            "first_quantities": [float(each) for each in uploaded[1].first_quantities],
            "final_quantities": [float(each) for each in uploaded[1].final_quantities],
        }
        inputs.save_and_rerun(lambda p: with_order(p, demand=record), "the customer's record")


def _labels(demand: Demand | None) -> dict[str, str]:
    return _FIELDS.get(demand.kind if demand else "fixed", {})


def _show_numbers(demand: Demand | None) -> None:
    """The fields of this kind of demand.

    A field saves its neighbours too, so an entry that was refused counts once it fits.
    """
    kind = type(demand) if demand else FixedDemand
    labels = _labels(demand)
    keys = {name: f"demand {kind.__name__} {name}" for name in labels}

    def apply(project: Project, _typed: float | None) -> Project:
        state = st.session_state
        typed = {name: typed_count(state[key]) for name, key in keys.items() if key in state}
        return with_order(project, demand=build(kind, dict(demand or {}) | typed))

    for (name, label), column in zip(labels.items(), st.columns(len(labels)), strict=True):
        with column:
            inputs.number(
                label, getattr(demand, name, None), apply, key=keys[name], read=typed_count
            )


def _show_kind(demand: Demand) -> None:
    kinds = [kind for kind in _KINDS if kind != "record" or demand.kind == kind]
    inputs.bound(
        st.selectbox,
        "Can the quantity still change?",
        demand.kind,
        lambda project, kind: with_order(project, demand=_converted(demand, kind)),
        key="demand kind",
        options=kinds,
        format_func=_KINDS.__getitem__,
    )


def _typical(demand: Demand) -> int:
    for name in ("quantity", "likely", "mean"):
        if hasattr(demand, name):
            return round(float(getattr(demand, name)))
    return round(Distribution(demand_pmf(demand)).mean)


def _converted(demand: Demand, kind: str) -> dict[str, Any]:
    """The same typical quantity in another form, a fifth either way, for the buyer to adjust."""
    typical = _typical(demand)
    low, high = round(0.8 * typical), min(round(1.2 * typical), MAX_DEMAND)
    fields: dict[str, dict[str, Any]] = {
        "fixed": {"quantity": typical},
        "three_point": {"lowest": low, "likely": typical, "highest": high},
        "table": {"quantities": [low, typical, high], "chances": [0.25, 0.5, 0.25]},
        "normal": {"mean": max(typical, 1), "sd": round(0.1 * typical)},
        "poisson": {"mean": max(typical, 1)},
    }
    return {"kind": kind, **fields[kind]}


def _show_scenarios() -> None:
    def tabulate(demand: Any) -> pd.DataFrame:
        chances = [100 * chance for chance in demand.chances]
        return pd.DataFrame({"Quantity": demand.quantities, "Chance (%)": chances}).map(as_typed)

    def apply(project: Project, demand: Any, edits: Edits) -> Project:
        drawn = tabulate(demand).to_dict("records")
        rows: dict[int, dict[Any, Any]] = dict(enumerate(drawn))
        for row, cells in edits.edited.items():
            rows[row] = rows.get(row, {}) | cells
        pairs = [
            (typed_count(cells.get("Quantity")), typed_percent(cells.get("Chance (%)")))
            for row, cells in rows.items()
            if row not in edits.deleted
        ]
        pairs = [pair for pair in pairs if pair != (None, None)]
        if any(None in pair or not 0 <= (pair[1] or 0) <= 100 for pair in pairs):
            raise InputError("give each row a quantity, and a chance from 0 to 100.")
        table = {
            "quantities": [quantity for quantity, _ in pairs],
            "chances": [(chance or 0) / 100 for _, chance in pairs],
        }
        return with_order(project, demand=build(TableDemand, table))

    table_editor(
        "scenarios",
        lambda project: project.order.demand,
        tabulate,
        apply,
        "the scenarios",
        num_rows="dynamic",
        height=table_height(4),
    )


def _show_preview(order: CustomerOrder) -> None:
    try:
        demand = demand_of(order)
    except InputError as error:
        st.error(literal(error))
        return
    pmf = demand.pmf
    first, last = quantile(pmf, 0.0005), quantile(pmf, 0.9995)
    units = first + np.flatnonzero(pmf[first : last + 1])
    chances, width = pmf[units], 1
    if len(units) > _MOST_BARS:
        width = -(-(last - first + 1) // _MOST_BARS)
        units = np.arange(first, last + 1, width)
        chances = np.add.reduceat(pmf[: units[-1] + width], units)
    names = [f"{unit:,}" + (f" to {unit + width - 1:,}" if width > 1 else "") for unit in units]
    figure = charts.new_figure("Units that the customer takes", "Chance", height=190)
    figure.add_bar(
        x=units + (width - 1) / 2,
        y=chances,
        marker_color=charts.BLUE,
        **charts.hover(zip(names, map(wording.percent, chances), strict=True)),
    )
    figure.update_layout(margin_t=10, yaxis_tickformat=".2~%", bargap=0.1)
    charts.show(
        figure,
        "demand",
        f"On average {demand.mean:,.0f}. Nine times in ten, from {quantile(pmf, 0.05):,} to "
        f"{quantile(pmf, 0.95):,}.",
    )
