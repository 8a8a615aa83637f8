import pytest

import planner
from planner.advice import shelf
from planner.planning import make_plan
from planner.project.edit import changed, with_components
from planner.project.revision import revised, revision_of
from tests.projects import TODAY, came, later, placed, project, texts

HEADING = "Part,Qty,Unit price,Lead time (days)\n"


def bill(rows, heading=HEADING):
    return planner.read_components(f"{heading}{rows}".encode())


def uploaded(table):
    empty = changed(project(), components=[])
    return revised(empty, revision_of(empty, table), ())


@pytest.fixture
def job():
    """Revision A, with what a buyer adds to it."""
    made = uploaded(bill("A,1,40,14\nB,2,5,21\nC,1,9,7\n"))
    own = {
        "supplier": "North",
        "on_hand": 7,
        "pinned_date": later(9),
        "lead_time": {"kind": "fixed"},
    }
    made = with_components(made, {0: {"unit_cost": 36}, 1: own})
    return changed(made, purchase_orders=[placed(receipts=came(20, 0)), placed("C", number="2")])


def test_a_revision_shows_what_differs_and_keeps_what_the_file_does_not_speak_of(job):
    revision = revision_of(job, bill("D,1,3,7\nB,3,5,21\nA,1,40,28\n"))
    assert ([line.part for line in revision.new], revision.gone) == (["D"], [2])
    assert [(c.part, c.field, c.new, c.typed) for c in revision.changes] == [
        (1, "per_unit", 3, False),
        (0, "quoted_days", 28, False),
    ]
    after = revised(job, revision, revision.changes)
    _, b, a = after.components
    assert changed(b, per_unit=2, as_read=None) == changed(job.components[1], as_read=None)
    assert (a.unit_cost, a.quoted_days) == (36, 28)
    ordered, gone = (order.lines[0] for order in after.purchase_orders)
    assert (ordered.received, ordered.promised_on, gone.unit_cost) == (20, later(14), 9)
    assert [line.to_order for line in make_plan(after, TODAY).lines] == [50, 143, 0]


def test_a_typed_value_is_overwritten_only_with_consent_and_asked_about_once(job):
    table = bill("A,1,44,14\n")
    revision = revision_of(job, table)
    (change,) = revision.changes
    assert (change.old, change.new, change.typed) == (36, 44, True)
    assert revised(job, revision, [change]).components[0].unit_cost == 44
    kept = revised(job, revision, [], keep_gone=True)
    assert [part.unit_cost for part in kept.components] == [36, 5, 9]
    assert not revision_of(kept, table).changes


def test_a_list_of_prices_leaves_the_quantities_alone(job):
    revision = revision_of(job, bill("B,6\n", "Part,Unit price\n"))
    assert [change.field for change in revision.changes] == ["unit_cost"]


def test_a_distributors_stock_offers_its_shipping_time_with_a_warning():
    heading = "Part,Qty,Unit Price,Mfg Std Lead Time,Quantity Available\n"
    made = uploaded(bill("R,1,0.1,24 Weeks,7000000\nU,1,4,6 Weeks,49\n", heading))
    assert shelf.on_the_shelf(make_plan(made, TODAY)) == [0]
    plan = make_plan(shelf.with_shipping_time(made, [0]), TODAY)
    assert (plan.lines[0].quote, shelf.on_the_shelf(plan)) == (7, [])
    assert "stock of R. That can be gone by the order date" in texts(
        make_plan(changed(plan.project, order=changed(made.order, due_date=later(200))), TODAY)
    )
