"""Whatever a project holds, planning gives a valid plan, or an error that is true of it."""

import json
import math
import re
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from planner import InputError
from planner.advice import agenda, outlook, policies, quantity
from planner.advice.advice import worth
from planner.advice.surface import surface
from planner.examples import example_project
from planner.planning import make_plan
from planner.planning.solver_input import demand_of
from planner.project import Project
from planner.project.calendar import WEEKDAYS
from planner.project.edit import build, with_components, with_order
from planner.report import downloads, explain
from planner.report.actions import actions
from planner.report.calendar import as_calendar
from tests.projects import TODAY, table

money = st.sampled_from([0, 1e-9, 0.01, 1, 25, 400, 1e6, 1e12]) | st.floats(0, 1000)
pieces = st.sampled_from([0, 0.5, 1, 7, 5000, 1e12])
units = st.sampled_from([0, 1, 2, 60, 1500])
names = st.sampled_from(["a", "$<=", "電", "LCD-28"])
suppliers = st.sampled_from(["", "Alder Distribution", "Granite Displays", "New"])
share = st.sampled_from([0, 0.1, 0.95, 1])


def days(first, last):
    return st.integers(first, last).map(lambda offset: TODAY + timedelta(offset))


def ordered_triple(names, values):
    return st.lists(values, min_size=3, max_size=3).map(
        lambda three: {"kind": "three_point", **dict(zip(names, sorted(three), strict=True))}
    )


lead_times = st.one_of(
    st.just({"kind": "fixed"}),
    st.just({"kind": "family", "family": "gamma"}),
    ordered_triple(["best", "likely", "worst"], st.integers(0, 90)),
    st.sets(st.integers(0, 300), min_size=1, max_size=3).map(
        lambda spread: table(dict.fromkeys(spread, 1 / len(spread)))
    ),
)
demands = st.one_of(
    st.fixed_dictionaries({"kind": st.just("fixed"), "quantity": units}),
    st.fixed_dictionaries({"kind": st.just("poisson"), "mean": st.floats(1e-9, 2000)}),
    st.fixed_dictionaries({"kind": st.just("normal"), "mean": st.floats(0.1, 900), "sd": units}),
    ordered_triple(["lowest", "likely", "highest"], units),
)
components = st.fixed_dictionaries(
    {
        "part": names,
        "supplier": suppliers,
        "unit_cost": money,
        "quoted_days": st.sampled_from([0, 1, 14, 45, 1100]),
    },
    optional={
        "per_unit": st.sampled_from([1e-6, 0.3, 2, 1e6]),
        "lead_time": lead_times,
        "min_order": pieces,
        "pack_size": st.sampled_from([1e-6, 0.1, 12, 1e12]),
        "price_breaks": st.lists(
            st.fixed_dictionaries({"quantity": pieces, "unit_cost": money}), max_size=2
        ),
        "on_hand": pieces,
        "extra_pieces": st.sampled_from([0.5, 1e9]),
        "stage": st.sampled_from(["Y", "Z"]),
        "customer_supplied": st.booleans(),
        "other_sources": st.lists(
            st.fixed_dictionaries(
                {"supplier": st.sampled_from(["Broker", "Shop"]), "unit_cost": money | st.none()},
                optional={
                    "quoted_days": st.sampled_from([0, 7, 1100]),
                    "supplier_stock": st.sampled_from([1, 30, 1e12]),
                    "min_order": st.sampled_from([5, 1e9]),
                },
            ),
            unique_by=lambda each: each["supplier"],
        ),
        "scrap": share,
        "shipment": st.just("box"),
        "pinned_date": days(-10, 200),
    },
)
receipts = st.fixed_dictionaries({"on": days(3, 5), "quantity": pieces})
order_lines = st.fixed_dictionaries(
    {"part": names, "quantity": pieces},
    optional={
        "unit_cost": money,
        "promised_on": days(3, 90),
        "latest_promise": days(3, 9000),
        "receipts": st.lists(receipts, max_size=2),
        "closed": st.booleans(),
    },
)
purchase_orders = st.fixed_dictionaries(
    {
        "supplier": suppliers,
        "ordered_on": days(-3000, -5) | days(-20, 3),
        "lines": st.lists(order_lines, min_size=1, max_size=3),
    }
)
closures = st.tuples(days(-30, 200), st.integers(0, 100)).map(
    lambda pair: {"from": pair[0], "to": pair[0] + timedelta(pair[1])}
)
terms = st.fixed_dictionaries(
    {"name": suppliers},
    optional={
        "order_cost": money,
        "ships_together": st.booleans(),
        "schedules": st.booleans(),
        "cancel_days": st.sampled_from([0, 1100, "never"]),
        "closures": st.lists(closures, max_size=2),
    },
)
orders = st.fixed_dictionaries(
    {"due_date": days(-30, 200) | days(-9000, 9000), "demand": demands, "price": money},
    optional={
        "assembly_days": st.sampled_from([1, 10, 365]),
        "assembly_cost": money,
        "salvage": st.sampled_from([-1e12, -3, 0.001]),
        "tardiness_cost": money,
        "holding_rate": st.sampled_from([0, 1e-9, 10]),
        "order_cost": money,
        "ordered_kits": units,
        "min_quantity": units,
        "shortage_cost": money,
        "build_quantity": units,
        "on_time_target": share,
        "respect_quotes": st.booleans(),
        "firm_days": st.sampled_from([0, 30, 1100]),
        "partial_shipments": st.booleans(),
        "damages": st.fixed_dictionaries(
            {"rate": share}, optional={"every_days": st.sampled_from([1, 365]), "cap": share}
        ),
        "stages": st.just(
            [{"name": "X", "days": 0}, {"name": "Y", "days": 9}, {"name": "Z", "days": 0}]
        ),
        # Each is so many days before the last, until the test dates it.
        "releases": st.dictionaries(st.sampled_from([1, 30, 60, 900]), st.sampled_from([0, 1, 20])),
        "demand_spread": st.sampled_from([0, 0.5, 4]),
        "lead_time_spread": st.sampled_from([0, 0.5, 4]),
    },
)
projects = st.fixed_dictionaries(
    {
        "order": orders,
        "components": st.lists(components, min_size=1, max_size=6),
        "purchase_orders": st.lists(purchase_orders, max_size=3),
        "suppliers": st.lists(terms, max_size=2, unique_by=lambda each: each["name"]),
        "calendar": st.fixed_dictionaries(
            {"workdays": st.lists(st.sampled_from(WEEKDAYS), min_size=1, unique=True)}
        ),
        "history": st.sampled_from([None, example_project(TODAY).history]),
    }
)


def mended(project, error):
    """The project with the fault that the error names put right. It must really have that fault."""
    parts, order = project.components, project.order
    if "The salvage value" in error:
        cost = sum(part.per_unit * (1 + part.scrap) * part.cost_of_stock for part in parts)
        assert order.salvage > cost + order.assembly_cost
        return with_order(project, salvage=0)
    if "The earlier releases add up" in error:
        assert sum(each.quantity for each in order.releases) > demand_of(order).most
        return with_order(project, releases=())
    if "is not among the job's stages" in error:
        assert not order.stages
        return with_components(project, {row: {"stage": ""} for row in range(len(parts))})
    named = re.match(r"Part (.+): no gamma distribution can be fitted", error)
    assert named, error
    delivered = {("Granite Displays", "LCD-28")} if project.history else set()
    unfit = {
        index: {"lead_time": None}
        for index, part in enumerate(parts)
        if part.part == named[1] and part.lead_time and part.lead_time.kind == "family"
        if (part.supplier, part.part) not in delivered
    }
    assert unfit, error
    return with_components(project, unfit)


def planned(project):
    try:
        return make_plan(project, TODAY)
    except InputError as error:
        return planned(mended(project, str(error)))


@pytest.mark.slow
@given(projects)
@settings(max_examples=150, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
def test_every_project_is_planned_once_the_faults_that_are_named_are_mended(fields):
    order = fields["order"]
    before = sorted(order.get("releases", {}).items(), reverse=True)
    releases = [{"due_date": order["due_date"] - timedelta(x), "quantity": n} for x, n in before]
    plan = planned(build(Project, fields | {"order": order | {"releases": releases}}))
    project = plan.project
    assert 0 <= plan.on_time_probability <= 1
    assert plan.expected_days_late >= 0
    # Where parts wait for the final quantity, the salvage is a difference of two such amounts.
    size = sum(map(abs, plan.breakdown.values())) + abs(project.order.salvage) * plan.quantity
    assert math.isclose(
        sum(plan.breakdown.values()), plan.expected_profit, abs_tol=1e-6 + 1e-9 * size
    )
    for line in plan.lines:
        part = line.component
        if line.to_place and len(line.new) == 1:
            assert line.order_date >= TODAY
            assert WEEKDAYS[line.order_date.weekday()] in project.calendar.workdays
            assert line.to_order >= part.min_order * (1 - 1e-12) - 1e-6
        need = plan.quantity * part.per_unit * (1 + part.scrap)
        assert line.buy_quantity + part.on_hand >= need * (1 - 1e-9) - 1e-6

    # JSON refuses NaN, and XlsxWriter too.
    assert json.loads(downloads.as_json(plan))["quantity"] == plan.quantity
    assert all(write(plan) for write in (downloads.as_workbook, downloads.as_csv))
    assert as_calendar(plan, "job", datetime.now(UTC))
    for order in plan.orders:
        explain.why_apart(plan, order)
    figures = [
        *surface(plan).given_up.ravel(),
        *np.ravel(outlook.safety_prices(plan)),
        *outlook.simulated_profits(plan, 0, 10),
        *(each.schedule.profit for each in policies.alternatives(plan)),
        *(worth(plan, each) for each in agenda.all_advice(plan)),
        *(each.money for each in actions(plan, agenda.agenda(plan))),
        quantity.value_of_firm_quantity(plan),
    ]
    assert np.isfinite(figures).all()
