from itertools import product

import pytest

from planner.advice.advice import worth
from planner.advice.rescheduling import hurrying
from planner.desk.erp import compare
from planner.desk.jobs import closed
from planner.desk.joint import as_one_order, joint_worth, shares_as_placed, with_joint
from planner.desk.morning import morning_of
from planner.desk.new_lines import ALL_JOBS
from planner.desk.orders import with_book_lines
from planner.desk.sharing import with_edit, with_shares
from planner.files import read_order_lines
from planner.planning import make_plan
from planner.planning.placing import as_purchase_order, with_placed
from planner.project.edit import with_components, with_order
from planner.report.morning import tasks_of
from tests.desk.desks import imported, job, lines, new_desk, report, whole_lines
from tests.projects import TODAY, later, part, placed, table


def questions(desk, found):
    return {each.row.row: list(each.jobs) for each in compare(desk, found).questions}


def test_one_report_updates_each_job_and_a_second_time_changes_nothing():
    desk = new_desk(job("1", orders=[placed(number="7")]), job("2", part("B")))
    found = report(("7", "A", 50, 20), ("8", "B", 50, 0), ("9", "Z", 5, 0))
    desk = imported(desk, found)
    assert lines(desk) == {"1": [("7", "A", 50, 20)], "2": [("8", "B", 50, 0)]}
    assert "order 9 (5 Z)" in compare(desk, found).notes[0]


def test_a_line_that_two_jobs_could_use_is_asked_about():
    desk, found = new_desk(job("1"), job("2")), report(("7", "A", 50, 0))
    assert (questions(desk, found), compare(desk, found).differences) == ({2: ["1", "2"]}, [])
    assert lines(imported(desk, found, {2: "2"})) == {"1": [], "2": [("7", "A", 50, 0)]}


def test_a_line_that_is_enough_for_two_jobs_is_asked_about():
    desk = new_desk(job("1", kits=40), job("2", kits=60, due=70))
    assert questions(desk, report(("7", "A", 100, 0))) == {2: ["1", "2"]}
    shared = imported(desk, report(("7", "A", 100, 0)), {2: ALL_JOBS})
    assert lines(shared) == {"1": [("7", "A", 40, 0)], "2": [("7", "A", 60, 0)]}
    assert not questions(desk, report(("7", "A", 40, 0), ("8", "A", 60, 0)))


def test_a_new_line_on_one_jobs_order_is_asked_about_if_only_another_needs_it():
    desk = new_desk(job("1", orders=[placed(number="7")]), job("2", kits=60, due=70))
    found = report(("7", "A", 50, 0), ("7", "A", 60, 0))
    assert questions(desk, found) == {3: ["1", "2"]}
    desk = imported(desk, found, {3: "2"})
    assert lines(desk) == {"1": [("7", "A", 50, 0)], "2": [("7", "A", 60, 0)]}
    assert not questions(desk, found)


def test_two_unnumbered_orders_that_look_alike_get_a_number_each():
    desk = new_desk(job("1", orders=[placed()]), job("2", orders=[placed()]))
    after = imported(desk, report(("7", "A", 50, 0), ("8", "A", 50, 10)))
    assert lines(after) == {"1": [("7", "A", 50, 0)], "2": [("8", "A", 50, 10)]}


def test_a_closed_jobs_open_order_stays_in_the_book_and_follows_the_erp():
    desk = closed(new_desk(job("1", orders=[placed(number="7")]), job("2")), "1")
    after = imported(desk, report(("7", "A", 50, 20)))
    assert (whole_lines(after), lines(after)) == ([("7", "A", 50, 20)], {"2": [("7", "A", 50, 20)]})


def test_a_joint_order_shares_a_minimum_and_saves_what_it_says():
    board = part(min_order=100)
    desk = new_desk(
        job("1", board, due=14, kits=30, order_cost=50), job("2", board, due=17, order_cost=50)
    )
    (joint,) = morning_of(desk, {}).joint
    assert (joint.ordering, joint.buying) == (50, 100 * 40)
    assert joint.holding == pytest.approx(70 * 40 * 0.2 * 3 / 365)
    (line,) = as_one_order(joint, shares_as_placed(joint, TODAY)).lines
    assert line.quantity == 100

    after, apart = with_joint(desk, joint, shares_as_placed(joint, TODAY, "7")), 0
    assert lines(after) == {"1": [("7", "A", 30, 0)], "2": [("7", "A", 70, 0)]}
    assert whole_lines(after) == [("7", "A", 100, 0)]
    for plan in map(desk.plan, "12"):
        alone = with_placed(plan.project, plan, [as_purchase_order(plan, plan.orders[0], TODAY)])
        apart += make_plan(alone, TODAY).expected_profit
    together = sum(after.plan(name).expected_profit for name in "12")
    assert together - apart == pytest.approx(joint.saving)
    arrived = imported(after, report(("7", "A", 100, 60)))
    assert lines(arrived) == {"1": [("7", "A", 30, 30)], "2": [("7", "A", 70, 30)]}


@pytest.mark.parametrize("second", [{"due": 17, "order_cost": 1}, {"due": 24, "order_cost": 50}])
def test_no_joint_order_is_proposed_at_a_loss_or_weeks_apart(second):
    desk = new_desk(job("1", due=14, order_cost=second["order_cost"]), job("2", **second))
    assert not morning_of(desk, {}).joint


def test_a_joint_order_buys_for_the_quantities_that_are_best_once_the_minimum_is_shared():
    motor, terms = part(unit_cost=100, min_order=100), {"price": 200, "order_cost": 50}
    jobs = [
        job(name, motor, due=14, demand={"kind": "poisson", "mean": mean}, **terms)
        for name, mean in (("1", 48), ("2", 56))
    ]
    desk = new_desk(*jobs)
    (joint,) = morning_of(desk, {}).joint
    after = with_joint(desk, joint, shares_as_placed(joint, TODAY, "7"))
    alone, chosen = ([x.plan(name).quantity for name in "12"] for x in (desk, after))

    def profit(made, kits):
        loose = with_components(with_order(made, build_quantity=kits), {0: {"min_order": 0}})
        return make_plan(loose, TODAY).expected_profit

    profits = [{kits: profit(made, kits) for kits in range(40, 70)} for made in jobs]
    best = max(
        product(*profits),
        key=lambda x: profits[0][x[0]] + profits[1][x[1]] - 100 * max(100 - sum(x), 0),
    )
    assert (tuple(chosen), whole_lines(after)[0][2]) == (best, sum(best))
    assert 100 <= sum(chosen) < sum(alone) - 10
    gained = sum(after.plan(x).expected_profit - desk.plan(x).expected_profit for x in "12")
    assert gained == pytest.approx(joint.saving)


def test_an_order_for_two_jobs_is_chased_once_and_cut_once():
    def shared(quantity, **line):
        return [placed(quantity=quantity, number="7", on=later(-20), **line)]

    late = new_desk(job("1", kits=40, orders=shared(40)), job("2", kits=60, orders=shared(60)))
    (chase,) = tasks_of(morning_of(late, {}))
    assert (chase.verb, chase.jobs) == ("Chase", ("1", "2"))
    on_its_way = {"promised_on": later(5)}
    less = new_desk(
        job("1", kits=30, due=5, orders=shared(40, **on_its_way)),
        job("2", kits=45, due=5, orders=shared(60, **on_its_way)),
    )
    (cut,) = tasks_of(morning_of(less, {}))
    assert (cut.text, cut.money) == ("A on order 7, from 100 to 75", 25 * 40)


def test_a_report_of_what_is_still_due_is_split_too_and_names_the_lines_that_it_lacks():
    share = {**placed(number="7"), "order_cost": 25}
    desk = new_desk(
        job("1", orders=[share]), job("2", part(), part("B"), orders=[share, placed("B")])
    )
    for rest, received in ((70, [30, 0]), (50, [50, 0]), (20, [50, 30])):
        found = read_order_lines(
            f"PO number,Part,Open quantity,Due date\n7,A,{rest},2027-03-15\n".encode()
        )
        desk = imported(desk, found)
        assert [own[0][2:] for own in lines(desk).values()] == [(50, n) for n in received]
    (missing,) = compare(desk, found).differences
    assert missing.old[0].part == "B"
    assert missing.reason_to_ask.startswith("it is open here, but not in the file")


def test_a_joint_order_gains_what_it_says():
    reel = part(min_order=120, lead_time=table({14: 0.8, 20: 0.2}))
    desk = new_desk(job("1", reel, due=20, order_cost=50), job("2", reel, due=24, order_cost=50))
    (joint,) = morning_of(desk, {}).joint
    after = with_joint(desk, joint, shares_as_placed(joint, TODAY))
    assert whole_lines(after) == [("", "A", 120, 0)]
    profits = [
        sum(make_plan(each.project(name), TODAY).expected_profit for name in "12")
        for each in (desk, after)
    ]
    assert joint_worth(desk, joint) == pytest.approx(profits[1] - profits[0])


@pytest.mark.parametrize(
    ("rules", "demands", "lends", "cash"),
    [
        ({"min_order": 120}, [50, 50], True, 0),
        ({"min_order": 120}, [50, 50], False, 120 * 40 + 50),
        ({"min_order": 80}, [50, 50], True, 60 * 40 + 50),
        ({"pack_size": 40}, [50, 50], True, 50),
        ({"min_order": 100}, [40, 40, 40], True, 80 * 40 + 50),
        ({"min_order": 100}, [30, {"kind": "poisson", "mean": 56}], True, 0),
    ],
)
def test_a_joint_order_saves_cash_against_placing_the_jobs_orders_in_turn(
    rules, demands, lends, cash
):
    demands = [x if isinstance(x, dict) else {"kind": "fixed", "quantity": x} for x in demands]
    jobs = [
        job(str(n), part(**rules), due=14 + n, order_cost=50, demand=demand)
        for n, demand in enumerate(demands)
    ]
    desk = new_desk(*jobs) if lends else with_shares(new_desk(*jobs), "0", ())
    (joint,) = (morning := morning_of(desk, {})).joint
    spent = 0
    for name in desk.live:
        plan = desk.plan(name)
        spent += sum(order.spend + order.cost for order in plan.orders)
        orders = [as_purchase_order(plan, order, TODAY) for order in plan.orders]
        desk = with_edit(desk, name, with_placed(plan.project, plan, orders))
    assert joint.cash == pytest.approx(spent - joint.spend - 50) == cash
    assert (f"${cash:,} less" in tasks_of(morning)[0].text) == bool(cash)


def test_a_shared_order_is_chased_for_the_earlier_job_and_valued_for_both():
    first, second = job("1", due=14, order_cost=50), job("2", due=18, order_cost=50)
    desk = new_desk(first, second)
    (joint,) = morning_of(desk, {}).joint
    desk = with_joint(desk, joint, shares_as_placed(joint, TODAY))
    ((_, line),) = desk.book.lines()
    desk = with_book_lines(desk, {line.id: {"latest_promise": later(28)}})
    (chase,) = tasks_of(morning_of(desk, {}))
    after = chase.subject.edit(desk)
    assert after.book.line(line.id).latest_promise == later(14)
    assert chase.money == pytest.approx((14 + 10) * 50 * 3 - 4 * 50 * 40 * 0.2 / 365)
    assert not [task for task in tasks_of(morning_of(after, {})) if task.verb == "Chase"]


def test_a_cut_names_the_job_that_is_chasing_the_same_part():
    spare = job("Pumps", orders=[placed(quantity=100, promised_on=later(14))])
    waiting = job("Fans", due=20, orders=[placed(latest_promise=later(30))])
    tasks = {task.verb: task for task in tasks_of(morning_of(new_desk(spare, waiting), {}))}
    assert tasks["Cut"].text.endswith("Or give the rest to Fans, whose own come later")
    plan = new_desk(waiting).plan("Fans")
    (on_track,) = hurrying(plan).paying
    assert (tasks["Chase"].money, tasks["Chase"].meaning) == (worth(plan, on_track), "to gain")
