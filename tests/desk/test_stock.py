import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

from planner.desk import reserving, stock_list
from planner.desk.desk import with_on_hand
from planner.desk.jobs import closed, downloaded, reopened
from planner.desk.needs import pieces_for
from planner.desk.orders import with_book_lines
from planner.desk.sharing import with_shares
from planner.errors import InputError
from planner.planning import make_plan
from planner.project.edit import changed, with_order
from planner.report.stock import move_in_words, share_table
from tests.desk.desks import job, new_desk, to_order
from tests.projects import TODAY, came, later, part, placed, table


def test_stock_goes_to_the_job_that_needs_it_first_unless_it_is_reserved():
    desk = new_desk(job("Late", due=90), job("Soon"), stock={"a": 70})
    assert to_order(desk) == {"Soon": [0], "Late": [30]}
    assert share_table(desk, "Late").values.tolist() == [["A", 70, 20, "Soon: 50", 0]]
    desk = reserving.with_reserved(desk, "Late", {"A": 45})
    assert to_order(desk) == {"Soon": [25], "Late": [5]}
    with pytest.raises(InputError, match="Only 25 of A can be reserved"):
        reserving.with_reserved(desk, "Soon", {"A": 26})


def test_two_bills_that_state_the_same_stock_do_not_both_get_it():
    stocked = part(on_hand=70)
    assert to_order(new_desk(job("1", stocked), job("2", stocked, due=90))) == {"1": [0], "2": [30]}
    assert new_desk(job("1", stocked), job("2")).project("1").components[0].on_hand == 70


def test_what_a_minimum_order_leaves_on_the_shelf_goes_to_the_next_job():
    desk = new_desk(job("1", part(min_order=60)), job("2", due=90), stock={"A": 30})
    assert to_order(desk) == {"1": [60], "2": [20]}


def test_a_job_leans_on_stock_for_a_late_order_only_if_no_other_would_have_to_buy():
    waiting = job("1", due=5, orders=[placed()])
    assert new_desk(waiting, stock={"A": 50}).pools["a"].held("1") == 50
    desk = new_desk(waiting, job("2"), stock={"A": 50})
    assert (desk.pools["a"].held("1"), desk.pools["a"].held("2")) == (0, 50)


def test_a_better_use_earns_what_it_says():
    desk = new_desk(job("1", due=5, orders=[placed()]), job("2"), stock={"A": 50})
    (move,) = reserving.better_uses(desk)
    # Nine days late for 50 units at $3, and the second job buys in good time at the same price.
    assert move.gain == pytest.approx(9 * 50 * 3)
    assert (
        move_in_words(desk, move) == "Giving 1 50 A would earn $1,350 more, after what it costs 2."
    )
    assert not reserving.better_uses(reserving.with_reserved(desk, move.job_id, move.pieces))


def test_a_job_that_cannot_be_planned_keeps_its_place_in_the_queue():
    desk = new_desk(job("1", price=None), job("2", due=90), stock={"A": 70})
    assert desk.plan("2").lines[0].to_order == 30


def test_a_closed_job_takes_its_stock_with_it_and_brings_it_back():
    desk = new_desk(job("1"), job("2", due=90), stock={"A": 70})
    shipped = closed(desk, "1")
    assert (shipped.settings.stock.pieces("A"), to_order(shipped)) == (20, {"2": [30]})
    assert reopened(shipped, "1").settings.stock == desk.settings.stock.counted([("A", 70)])


def test_a_new_list_can_hold_the_jobs_receipts_and_omits_what_has_run_out():
    first = job(
        "1", part(), part("B", on_hand=9), orders=[placed(quantity=20, receipts=came(20, 0))]
    )
    desk = new_desk(first, stock={"B": 9})
    assert stock_list.received_among(desk, [("a", 25)]) == ["a"]
    assert to_order(stock_list.with_list(desk, [("a", 25)], has_receipts=True)) == {"1": [25, 50]}


def test_the_receipts_of_a_job_that_keeps_its_own_stock_go_to_no_other():
    first = job("1", orders=[placed(on=later(-20), receipts=came(50, -3))])
    desk = with_shares(new_desk(first, job("2", due=90)), "1", [])
    assert stock_list.received_among(desk, [("A", 60)]) == ["A"]
    assert to_order(stock_list.with_list(desk, [("A", 60)], has_receipts=True))["2"] == [40]


def test_a_closed_job_leaves_its_spares_for_the_next():
    first = job("1", kits=40, orders=[placed(quantity=70, on=later(-20), receipts=came(70, -3))])
    shipped = closed(new_desk(first, job("2", due=90), stock={"A": 5}), "1")
    assert to_order(shipped) == {"2": [15]}
    assert to_order(closed(reopened(shipped, "1"), "1")) == {"2": [15]}


def test_a_job_that_is_reopened_and_leaves_the_list_takes_none_of_it_along():
    desk = new_desk(job("1", part(on_hand=70)), job("2", due=90), stock={"A": 70})
    apart = with_shares(reopened(closed(desk, "1"), "1"), "1", [])
    assert to_order(apart) == {"1": [50], "2": [0]}
    assert to_order(with_shares(desk, "1", [])) == {"1": [50], "2": [0]}


@pytest.mark.parametrize(("count", "picked"), [(20, True), (90, False)])
def test_a_list_from_after_the_picking_is_not_deducted_twice(count, picked):
    here = placed(quantity=20, on=later(-20), receipts=came(20, -3))
    desk = new_desk(job("1", due=5, orders=[here]), job("2", due=90), stock={"A": 50})
    counts = [("A", count - 20 * (not picked))]
    assert stock_list.maybe_picked(desk, counts) == {"1": picked}
    after = stock_list.with_list(desk, counts, has_receipts=True, picked=["1"] * picked)
    assert to_order(after) == {"1": [0], "2": [30]}
    assert closed(after, "1").settings.stock.pieces("A") == 20


def test_a_new_list_takes_over_a_shipped_jobs_spares_and_a_corrected_receipt_takes_them_back():
    first = job("1", kits=40, orders=[placed(quantity=70, on=later(-20), receipts=came(70, -3))])
    shipped = closed(new_desk(first, job("2", due=90)), "1")
    listed = stock_list.with_list(shipped, [("A", 30)], has_receipts=False)
    assert to_order(shipped) == to_order(listed) == {"2": [20]}
    (line,) = shipped.book.order_of
    for desk in (shipped, listed):
        corrected = with_book_lines(desk, {line: {"receipts": came(50, -3), "closed": True}})
        assert to_order(corrected) == {"2": [40]}


def test_two_downloaded_shares_of_one_shelf_add_up_again():
    desk = new_desk(job("1", kits=60), job("2", due=90), stock={"A": 85})
    files = [downloaded(desk, name) for name in "12"]
    assert [each.components[0].on_hand for each in files] == [60, 25]
    assert to_order(new_desk(*files)) == to_order(desk) == {"1": [0], "2": [25]}


def test_a_fixed_quantity_is_compared_with_others_on_the_same_stock():
    fixed = job("1", build_quantity=20)
    assert new_desk(fixed, stock={"A": 80}).project("1").components[0].on_hand == 50
    assert to_order(new_desk(fixed, job("2", due=90), stock={"A": 60})) == {"1": [0], "2": [10]}


@some.composite
def desks(draw):
    jobs, pieces = [], some.integers(0, 120)
    for number in range(draw(some.integers(2, 4))):
        parts = [
            part(
                name,
                per_unit=draw(some.sampled_from([1, 2, 0.3])),
                scrap=draw(some.sampled_from([0, 0.1])),
                min_order=draw(some.sampled_from([0, 80])),
                pack_size=draw(some.sampled_from([1, 25, 0.5])),
                on_hand=draw(some.sampled_from([0, 40, 90])),
                lead_time=table({12: 0.7, 20: 0.3}),
            )
            for name in draw(some.lists(some.sampled_from("ABC"), min_size=1, max_size=3))
        ]
        orders = [
            placed(name, 1 + draw(pieces), later(-9), receipts=came(draw(pieces) // 3, -1))
            for name in draw(some.lists(some.sampled_from("ABC"), max_size=2))
        ]
        terms = {"due": draw(some.integers(3, 40)), "kits": draw(some.integers(1, 60))}
        terms["build_quantity"] = draw(some.sampled_from([None, None, 10]))
        if draw(some.booleans()):
            terms["demand"] = {"kind": "poisson", "mean": terms["kits"]}
        jobs.append(job(str(number), *parts, orders=orders, price=900, **terms))
    desk = new_desk(*jobs, stock=draw(some.dictionaries(some.sampled_from("AB"), pieces)))
    for name in desk.live:
        reserved = draw(some.dictionaries(some.sampled_from("ab"), pieces, max_size=1))
        desk = desk.with_job(name, link=changed(desk.jobs[name].link, reserved=reserved))
    return desk


@pytest.mark.slow
@settings(max_examples=60)
@given(desks())
def test_no_piece_of_stock_is_allotted_twice(desk):
    """Given only the pieces held for it, each job orders the same and is no later."""
    used = dict.fromkeys("ABC", 0.0)
    for name in desk.live:
        plan, held = desk.plan(name), desk.stock_relied_on(name)
        project = with_on_hand(plan.project, dict(enumerate(held)))
        alone = make_plan(with_order(project, build_quantity=plan.quantity), TODAY)
        assert [x.to_order for x in alone.lines] == pytest.approx([x.to_order for x in plan.lines])
        if plan.quantity:  # With no kits there is nothing to be late with.
            assert alone.expected_days_late == pytest.approx(plan.expected_days_late)
        for line, pieces in zip(plan.lines, held, strict=True):
            assert line.stock_used <= pieces + 1e-6
            assert line.buy_quantity + pieces >= pieces_for(line.component, plan.quantity, 1) - 1e-6
            used[line.component.part] += pieces
    for name, pieces in used.items():
        stated = [
            sum(each.on_hand for each in stored.project.components if each.part == name)
            for stored in desk.jobs.values()
        ]
        listed = name.lower() in desk.settings.stock.rows
        assert pieces <= (desk.settings.stock.pieces(name) if listed else max(stated)) + 1e-6
    assert all(pool.free >= 0 for pool in desk.pools.values())
