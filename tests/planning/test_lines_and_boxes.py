"""Order lines keep their identity, and their boxes, as the plan varies them."""

from dataclasses import replace

import numpy as np
import pytest

from planner.planning.buying import Buying
from planner.planning.choosing import _waiting_where_it_can
from planner.planning.grouping import Optimum
from planner.planning.lots import ALL
from planner.planning.schedule import schedule_on
from planner.planning.solver_input import SolverInput
from tests.planning.random_contracts import random_contract
from tests.projects import EVERY_DAY, TODAY, later, part, plan_of, project


def test_the_lines_that_are_kept_give_the_same_lines_and_boxes_again():
    dropped = 0
    for seed in range(40):
        inputs = SolverInput.of(random_contract(seed, sources=seed % 2), TODAY)
        usual, ends = inputs.offers.usual, [*inputs.lots.starts[1:], ALL]
        offer, upto = usual.repeat(len(ends)), np.tile(ends, len(usual))
        release = np.where(upto == ALL, ALL, inputs.release_at(upto - 1))
        once = inputs.with_buying(Buying(offer, upto, release, np.zeros(len(offer), dtype=bool)))
        twice = once.with_buying(once.new_lines.buying)
        dropped += len(offer) - len(once.new)
        assert twice.new_lines.buying.key == once.new_lines.buying.key, seed
        assert twice.box_of.tolist() == once.box_of.tolist(), seed
        most = inputs.quantities[-1]
        assert twice.purchase(most).spend == pytest.approx(once.purchase(most).spend), seed
    assert dropped > 10


def test_a_line_that_begins_to_wait_joins_its_shipment_and_keeps_its_day():
    demand = {"kind": "table", "quantities": [30, 50], "chances": [0.5, 0.5]}
    parts = part(shipment="Crate"), part("B", shipment="Crate"), part("C", quoted_days=40)
    job = project(*parts, demand=demand, firm_days=30, build_quantity=50, calendar=EVERY_DAY)
    inputs = SolverInput.of(job, TODAY)
    inputs = inputs.with_buying(replace(inputs.buying, waits=np.array([True, False, False])))
    before = schedule_on(inputs, 50, np.array([14, 14, 40]))
    after = _waiting_where_it_can(Optimum.unproven(before)).schedule
    assert (inputs.box_of.tolist(), after.inputs.box_of.tolist()) == ([0, 1, 2], [0, 0, 1])
    assert after.planned.tolist() == [14, 40]
    # Half the time, 20 pieces of B at 40 are not bought, and so not held either.
    assert after.profit - before.profit == pytest.approx(0.5 * 20 * 40)


def test_a_shipment_stays_together_when_one_of_its_parts_has_a_later_lot():
    parts = part(shipment="Crate"), part("B", shipment="Crate")
    job = project(*parts, releases=[{"due_date": later(30), "quantity": 20}])
    lots = np.array([0, 0, 1]), np.array([20, ALL, ALL]), np.array([0, ALL, ALL])
    inputs = SolverInput.of(job, TODAY).with_buying(Buying(*lots, np.zeros(3, dtype=bool)))
    assert inputs.box_of.tolist() == [0, 1, 0]


@pytest.mark.filterwarnings("error")
def test_a_costly_delay_that_no_order_causes_puts_no_money_at_risk_on_any():
    releases = [{"due_date": later(-10), "quantity": 20}]
    plan = plan_of(part(quoted_days=0), releases=releases, tardiness_cost=1e9)
    assert plan.breakdown["Late penalties"] == pytest.approx(-20 * 10 * 1e9)
    assert plan.lines[0].money_at_risk == 0
