"""Which releases share an order, on jobs with enough lines that no other lots are tried."""

from tests.projects import EVERY_DAY, later, part, plan_of, table

OTHERS = [part(f"Other {number}") for number in range(17)]


def lines_of_a(first, **order):
    releases = [{"due_date": later(40), "quantity": 20}]
    plan = plan_of(
        first, *OTHERS, calendar=EVERY_DAY, due_date=later(100), releases=releases, **order
    )
    return [(line.pieces, line.waits) for line in plan.lines[0].new]


def test_a_scheduled_orders_spares_come_with_a_late_delivery():
    # The first 20 pieces are all that is needed for two months, whatever the minimum.
    terms = {"price": 2_000, "suppliers": [{"name": "Maker of A", "schedules": True}]}
    lines = lines_of_a(
        part(min_order=2_000, unit_cost=1, lead_time=table({14: 0.999, 200: 0.001})),
        demand={"kind": "fixed", "quantity": 22},
        order_cost=0,
        **terms,
    )
    assert lines == [(20, False), (1_980, False)]


def test_a_line_does_not_wait_for_a_saving_that_only_the_average_quantity_has():
    # The minimum covers the average of 40. But half of the time, a second one would be needed.
    demand = {"kind": "table", "quantities": [30, 50], "chances": [0.5, 0.5]}
    lines = lines_of_a(
        part(min_order=40), demand=demand, build_quantity=50, firm_days=30, price=2_000
    )
    assert lines == [(50, False)]
