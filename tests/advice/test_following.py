"""Every piece of advice, followed as a buyer would: by its button, on a desk."""

from collections import Counter
from itertools import takewhile

import pytest

from planner.advice.advice import Advice, worth
from planner.advice.agenda import agenda, all_advice
from planner.desk.sharing import with_edit
from planner.project.edit import changed
from planner.report.action import NOT_SPENT, TO_GAIN
from planner.report.actions import actions
from tests.advice.busy_jobs import busy_job
from tests.desk.desks import new_desk


def kinds(base=Advice):
    """Those that no other extends. One that starts with an underscore is never offered."""
    found = [kind for each in base.__subclasses__() for kind in kinds(each) or [each]]
    return [kind for kind in found if not kind.__name__.startswith("_")]


def facts(project):
    """Each value of the job, under a name that says which record it belongs to."""
    records = [("order", project.order), *((x.id, x) for x in project.components)]
    records += [(x.id, x) for order in project.purchase_orders for x in order.lines]
    return {(name, field): value for name, record in records for field, value in record}


def touched(project, advice):
    before, after = facts(project), facts(advice.edit(project))
    return {key for key in before.keys() & after.keys() if before[key] != after[key]}


def fields(keys):
    return {field for _, field in keys}


def committed(plan):
    return plan.inputs.spent + sum(order.spend for order in plan.orders)


@pytest.mark.slow
def test_advice_gains_what_it_says_and_is_then_neither_repeated_nor_reversed():
    followed = Counter()
    for seed in range(80):
        desk = new_desk(changed(busy_job(seed, contract=seed % 4 == 3), name="job"))
        plan, project = desk.plan("job"), desk.project("job")
        tolerance = 1e-4 * plan.breakdown["Sales"]
        rows = {row.subject: row for row in actions(plan, agenda(plan))}
        for advice in all_advice(plan):
            if followed[type(advice)] > seed / 2:  # The common kinds would take all the time.
                continue
            followed[type(advice)] += 1
            case = seed, advice
            after = with_edit(desk, "job", advice.edit(project)).plan("job")
            gain, row = after.expected_profit - plan.expected_profit, rows.get(advice)
            stated = row.money if row and row.meaning == TO_GAIN else worth(plan, advice)
            assert gain == pytest.approx(stated, rel=0.02, abs=tolerance), case
            if row and row.meaning.startswith(NOT_SPENT):
                assert plan.inputs.spent - after.inputs.spent == pytest.approx(row.money), case
                assert committed(plan) - committed(after) >= row.money - 1e-6, case
            if advice.recommended:
                assert gain > -tolerance, case
                done = touched(project, advice)
                for again in takewhile(lambda each: each.recommended, all_advice(after)):
                    next_done = touched(after.project, again)
                    alike = type(again) is type(advice) or fields(next_done) == fields(done)
                    assert not (alike and done & next_done), (case, again)
    asked_for = {"NewSource"}  # The buyer names the source, so it is never offered unasked.
    assert {x.__name__ for x in kinds() if not followed[x]} == asked_for, followed
