import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

from planner.advice.hurrying import hurrying
from planner.desk.importing import sort_report, with_all_news
from planner.desk.jobs import closed
from planner.desk.joint import as_one_order, shares_as_placed, with_joint
from planner.desk.morning import morning_of
from planner.files import read_order_lines
from planner.planning import make_plan
from planner.planning.placing import as_purchase_order, with_placed
from planner.project.ordering import order_lines
from planner.report.morning import tasks_of
from tests.desk.offices import job, office, report
from tests.projects import TODAY, later, part, placed, table


def lines(desk):
    return {
        name: [
            (order.number, x.part, x.quantity, x.received)
            for _, order, x, _ in order_lines(entry.project)
        ]
        for name, entry in desk.entries.items()
    }


def imported(desk, found, answers=None):
    news = sort_report(desk, found, answers or {}).news
    return with_all_news(desk, {name: [x for x in own if x.likely] for name, own in news.items()})


def test_one_report_updates_each_job_and_a_second_time_changes_nothing():
    desk = office(job("1", orders=[placed(number="7")]), job("2", part("B")))
    found = report(("7", "A", 50, 20), ("8", "B", 50, 0), ("9", "Z", 5, 0))
    desk = imported(desk, found)
    assert lines(desk) == {"1": [("7", "A", 50, 20)], "2": [("8", "B", 50, 0)]}
    assert not sort_report(desk, found, {}).news


def test_a_line_that_two_jobs_could_use_is_asked_about():
    desk, found = office(job("1"), job("2")), report(("7", "A", 50, 0))
    sorting = sort_report(desk, found, {})
    assert (sorting.questions, sorting.news) == ({0: ["1", "2"]}, {})
    assert lines(imported(desk, found, {0: "2"})) == {"1": [], "2": [("7", "A", 50, 0)]}


def test_a_line_that_is_enough_for_two_jobs_is_asked_about():
    desk = office(job("1", kits=40), job("2", kits=60, due=70))
    assert sort_report(desk, report(("7", "A", 100, 0)), {}).questions == {0: ["1", "2"]}
    assert not sort_report(desk, report(("7", "A", 40, 0), ("8", "A", 60, 0)), {}).questions


def test_a_new_line_on_one_jobs_order_is_asked_about_if_only_another_needs_it():
    desk = office(job("1", orders=[placed(number="7")]), job("2", kits=60, due=70))
    found = report(("7", "A", 50, 0), ("7", "A", 60, 0))
    assert sort_report(desk, found, {}).questions == {1: ["1", "2"]}
    desk = imported(desk, found, {1: "2"})
    assert lines(desk) == {"1": [("7", "A", 50, 0)], "2": [("7", "A", 60, 0)]}
    again = sort_report(desk, found, {})
    assert (again.questions, again.news) == ({}, {})


def test_one_answer_settles_two_unnumbered_orders_that_look_alike():
    desk = office(job("1", orders=[placed()]), job("2", orders=[placed()]))
    found = report(("7", "A", 50, 0), ("8", "A", 50, 10))
    assert list(sort_report(desk, found, {}).questions) == [0, 1]
    after = imported(desk, found, {0: "2"})
    assert lines(after) == {"1": [("8", "A", 50, 10)], "2": [("7", "A", 50, 0)]}


def test_a_closed_jobs_line_is_not_offered_to_a_live_one():
    desk = closed(office(job("1", orders=[placed(number="7")]), job("2")), "1")
    assert not sort_report(desk, report(("7", "A", 50, 20)), {}).news


def test_a_joint_order_shares_a_minimum_and_saves_what_it_says():
    board = part(min_order=100)
    desk = office(
        job("1", board, due=14, kits=30, order_cost=50), job("2", board, due=17, order_cost=50)
    )
    (joint,) = morning_of(desk, {}).joint
    assert (joint.ordering, joint.buying) == (50, 100 * 40)
    assert joint.holding == pytest.approx(70 * 40 * 0.2 * 3 / 365)
    (line,) = as_one_order(joint, shares_as_placed(joint, TODAY)).lines
    assert line.quantity == 100

    after, apart = with_joint(desk, joint, shares_as_placed(joint, TODAY, "7")), 0
    assert lines(after) == {"1": [("7", "A", 30, 0)], "2": [("7", "A", 70, 0)]}
    for plan in map(desk.plan, "12"):
        alone = with_placed(plan.project, plan, [as_purchase_order(plan, plan.orders[0], TODAY)])
        apart += make_plan(alone, TODAY).expected_profit
    together = sum(after.plan(name).expected_profit for name in "12")
    assert together - apart == pytest.approx(joint.saving)
    arrived = imported(after, report(("7", "A", 100, 60)))
    assert lines(arrived) == {"1": [("7", "A", 30, 30)], "2": [("7", "A", 70, 30)]}


@pytest.mark.parametrize("second", [{"due": 17, "order_cost": 1}, {"due": 24, "order_cost": 50}])
def test_no_joint_order_is_proposed_at_a_loss_or_weeks_apart(second):
    desk = office(job("1", due=14, order_cost=second["order_cost"]), job("2", **second))
    assert not morning_of(desk, {}).joint


@settings(max_examples=25)
@given(some.data())
@pytest.mark.slow
def test_no_piece_of_an_order_is_allotted_twice(data):
    """Through joint orders, orders recorded by hand, and any reports with any answers."""
    draw, jobs = data.draw, []
    rules = {"pack_size": draw(some.sampled_from([1, 25])), "min_order": draw(some.integers(0, 90))}
    for name in "123":
        parts = [
            part(each, **rules) for each in draw(some.sets(some.sampled_from("AB"), min_size=1))
        ]
        parts.sort(key=lambda each: each["part"])
        terms = {"due": draw(some.integers(14, 18)), "kits": draw(some.integers(1, 60))}
        by_hand = [placed(parts[0]["part"], 10)] * draw(some.booleans())
        jobs.append(job(name, *parts, order_cost=50, orders=by_hand, **terms))
    desk, ordered = office(*jobs), {}
    while proposed := morning_of(desk, {}).joint:
        number, joint = len(ordered), proposed[0]
        shares = shares_as_placed(joint, TODAY, f"J{number}")
        desk = with_joint(desk, joint, shares)
        for line in as_one_order(joint, shares).lines:
            assert line.quantity % rules["pack_size"] == 0
            assert line.quantity >= rules["min_order"]
            ordered[f"J{number}", line.part] = line.quantity + draw(some.sampled_from([0, 0, 9]))
    for number in range(draw(some.integers(1, 3))):
        ordered[f"E{number}", draw(some.sampled_from("AB"))] = draw(some.sampled_from([10, 35]))
    received = dict.fromkeys(ordered, 0)
    for _ in range(2):
        received = {key: draw(some.integers(n, int(ordered[key]))) for key, n in received.items()}
        found = report(*((*key, ordered[key], received[key]) for key in ordered))
        asked = sort_report(desk, found, {}).questions
        desk = imported(
            desk, found, {row: draw(some.sampled_from([*x, ""])) for row, x in asked.items()}
        )
        for key in ordered:
            own = [line[2:] for each in lines(desk).values() for line in each if line[:2] == key]
            if own or key[0].startswith("J"):
                assert tuple(map(sum, zip(*own, strict=True))) == (ordered[key], received[key])


def test_a_report_of_what_is_still_due_is_split_too_and_names_the_lines_that_it_lacks():
    share = {**placed(number="7"), "order_cost": 25}
    desk = office(
        job("1", orders=[share]), job("2", part(), part("B"), orders=[share, placed("B")])
    )
    for rest, received in ((70, [30, 0]), (50, [50, 0]), (20, [50, 30])):
        found = read_order_lines(
            f"PO number,Part,Open quantity,Due date\n7,A,{rest},2027-03-15\n".encode()
        )
        desk = imported(desk, found)
        assert [own[0][2:] for own in lines(desk).values()] == [(50, n) for n in received]
    assert sort_report(desk, found, {}).missing == {"1": [], "2": [(1, 0)]}


def test_an_order_that_a_chase_brings_forward_can_join_another_jobs():
    late = placed("B", latest_promise=later(24))
    first = job("1", due=14, order_cost=50)
    shaky = part(lead_time=table({14: 0.5, 15: 0.5}))
    second = job("2", shaky, part("B"), due=17, order_cost=50, orders=[late])
    (joint,) = morning_of(office(first, second), {}).joint
    sooner = joint.members[1].order
    assert sooner.order_date < sooner.instead_of.order_date
    assert shares_as_placed(joint, TODAY)[1].lines[0].promised_on <= sooner.lines[0].deliver_by


def test_a_cut_names_the_job_that_is_chasing_the_same_part():
    spare = job("Pumps", orders=[placed(quantity=100, promised_on=later(14))])
    waiting = job("Fans", due=20, orders=[placed(latest_promise=later(30))])
    tasks = {task.verb: task for task in tasks_of(morning_of(office(spare, waiting), {}))}
    assert tasks["Cut"].text.endswith("Or give the rest to Fans, whose own come later")
    (on_track,) = hurrying(office(waiting).plan("Fans")).orders
    assert (tasks["Chase"].money, tasks["Chase"].meaning) == (on_track.worth, "to gain")
