import pytest

import planner
from planner.advice import shelf
from planner.advice.cutting import to_cut
from planner.planning import make_plan
from planner.project.edit import changed, with_components
from planner.project.ordering import with_parts
from planner.project.respelling import supplier_changes
from planner.project.revision import revised, revision_of
from tests.projects import TODAY, came, later, part, placed, project, texts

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
    assert [(c.part, c.field, c.new, bool(c.reason_to_ask)) for c in revision.changes] == [
        (1, "per_unit", 3, False),
        (0, "unit_cost", 40, True),
        (0, "quoted_days", 28, False),
    ]
    after = revised(
        job, revision, [change for change in revision.changes if not change.reason_to_ask]
    )
    _, b, a = after.components
    assert changed(b, per_unit=2, as_read=None) == changed(job.components[1], as_read=None)
    assert (a.unit_cost, a.quoted_days) == (36, 28)
    ordered, gone = (order.lines[0] for order in after.purchase_orders)
    assert (ordered.received, ordered.quoted_days, gone.unit_cost) == (20, 14, 9)
    assert [line.to_order for line in make_plan(after, TODAY).lines] == [50, 143, 0]


def test_a_typed_value_is_overwritten_only_with_consent_and_is_never_hidden(job):
    table = bill("A,1,44,14\n")
    revision = revision_of(job, table)
    (change,) = revision.changes
    assert (change.old, change.new, change.reason_to_ask) == (36, 44, "you typed this")
    assert revised(job, revision, [change]).components[0].unit_cost == 44
    kept = revised(job, revision, [], keep_gone=True)
    assert [part.unit_cost for part in kept.components] == [36, 5, 9]
    (again,) = revision_of(kept, table).changes
    assert (again.old, again.new) == (36, 44)
    assert "you chose otherwise" in again.reason_to_ask


def test_a_change_that_was_left_out_is_offered_again(job):
    table = bill("B,3,5,21\n")
    kept = revised(job, revision_of(job, table), [], keep_gone=True)
    (again,) = revision_of(kept, table).changes
    assert revised(kept, revision_of(kept, table), [again]).components[0].per_unit == 3


def test_a_part_that_was_typed_outlives_the_next_bill_and_so_does_its_order(job):
    made = changed(
        job, components=[*job.components, part("Glue")], purchase_orders=[placed("Glue")]
    )
    revision = revision_of(made, bill("A,1,40,14\nB,2,5,21\n"))
    assert (revision.gone, revision.typed) == ([2], [3])
    after = revised(made, revision, [])
    assert [each.part for each in after.components] == ["A", "B", "Glue"]
    assert to_cut(make_plan(after, TODAY)) == []
    assert len(revised(made, revision, [], keep_typed=False).components) == 2


@pytest.mark.parametrize(("name", "carried"), [("Volta GmbH", True), ("Ampere", False)])
def test_a_suppliers_terms_follow_a_new_spelling_and_either_way_that_is_said(name, carried):
    terms = {"name": "Volta", "order_cost": 9, "closures": [{"from": later(5), "to": later(50)}]}
    made = project(part(supplier="Volta"), suppliers=[terms])
    revision = revision_of(made, bill(f"A,1,{name}\n", "Part,Qty,Supplier\n"))
    after = revised(made, revision, revision.changes)
    assert (make_plan(after, TODAY).orders[0].cost == 9) == carried
    assert (make_plan(after, TODAY).orders[0].order_date < later(9)) == carried
    (words,) = supplier_changes(made, after)
    assert ("gets its closures and terms" if carried else "Volta do not hold for Ampere") in words


def test_a_new_quote_leaves_the_risk_of_a_placed_order_alone():
    made = changed(uploaded(bill("A,1,40,42\n")), purchase_orders=[placed(promised_on=later(42))])
    revision = revision_of(made, bill("A,1,40,200\n"))
    after = make_plan(revised(made, revision, revision.changes), TODAY)
    assert after.on_time_probability == make_plan(made, TODAY).on_time_probability


def test_stock_that_may_be_the_jobs_own_receipts_is_questioned(job):
    first, second = revision_of(job, bill("A,1,20\nC,1,20\n", "Part,Qty,On hand\n")).changes
    assert "already received" in first.reason_to_ask
    assert not second.reason_to_ask


def test_a_new_supplier_does_not_inherit_the_old_ones_number_or_breaks():
    heading = "Part,Qty,Unit price,Supplier,Supplier part number,Price breaks\n"
    made = uploaded(bill("A,1,40,Acme,AC-7,50: 30\n", heading))
    revision = revision_of(made, bill("A,1,45,Zeta\n", "Part,Qty,Unit price,Supplier\n"))
    (part,) = revised(
        made, revision, [c for c in revision.changes if not c.reason_to_ask]
    ).components
    assert (part.supplier, part.supplier_part, part.price_breaks) == ("Zeta", "", ())


def test_a_part_renamed_under_the_same_suppliers_number_keeps_its_orders():
    heading = "Part,Qty,Unit price,Lead time (days),Supplier part number\n"
    made = changed(uploaded(bill("A,1,40,7,AC-7\n", heading)), purchase_orders=[placed()])
    revision = revision_of(made, bill("A rev B,1,40,7,AC-7\n", heading))
    assert revised(made, revision, revision.changes).purchase_orders[0].lines[0].part == "A rev B"


def test_the_order_of_a_removed_part_does_not_pass_to_its_namesake():
    made = project(part(supplier="North"), part(), orders=[placed()])
    after = with_parts(made, made.components[:1])
    assert make_plan(after, TODAY).lines[0].to_order == 50


def test_a_bare_part_number_in_a_cart_is_the_sellers():
    heading = "Quantity,Part Number,Manufacturer Part Number,Available,Backorder,Unit Price\n"
    (cart,) = uploaded(bill("1,A1-ND,X1,9,0,2\n", heading)).components
    assert (cart.part, cart.supplier_part) == ("X1", "A1-ND")
    (own,) = uploaded(
        bill("1,100-7,X1,2\n", heading.replace("Available,Backorder,", ""))
    ).components
    assert not own.supplier_part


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


def test_stages_providers_extra_pieces_and_sources_are_compared():
    heading = "Part,Qty,Supplier,Unit price,Stage,Customer supplies,Extra pieces\n"
    job = uploaded(bill("A,1,North,4,Board,Yes,5\nA,1,South,5,Board,Yes,5", heading))
    [a] = job.components
    assert (a.stage, a.customer_supplied, a.extra_pieces) == ("Board", True, 5)
    assert [(each.supplier, each.unit_cost) for each in a.other_sources] == [("South", 5)]
    assert revision_of(job, bill("A,1", "Part,Qty\n")).changes == []
    changes = revision_of(job, bill("A,1,North,4,Box,,\nA,1,East,6,Box,,", heading)).changes
    assert {c.field for c in changes} == {
        "stage",
        "customer_supplied",
        "extra_pieces",
        "other_sources",
    }


def test_a_part_has_one_source_for_each_supplier():
    job = uploaded(bill("A,1,North,50\nA,1,South,", "Part,Qty,Supplier,MOQ\n"))
    with pytest.raises(planner.InputError, match="north is a source twice"):
        changed(job.components[0], other_sources=[{"supplier": "north"}])
    revision = revision_of(job, bill("A,1,South", "Part,Qty,Supplier\n"))
    [a] = revised(job, revision, revision.changes).components
    assert (a.supplier, a.min_order, a.other_sources) == ("South", 0, ())
