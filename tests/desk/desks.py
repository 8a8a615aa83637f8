"""Small made-up desks for tests."""

from planner.desk.desk import Desk
from planner.desk.erp import compare, with_differences
from planner.desk.jobs import with_job
from planner.desk.model import Job, Link, Settings, Topic
from planner.desk.stock import Stock
from planner.files import read_order_lines
from planner.project.edit import changed
from planner.project.ordering import order_lines
from tests.projects import TODAY, later, project


def job(name, *parts, due=58, kits=50, **order):
    demand = {"kind": "fixed", "quantity": kits}
    made = project(*parts, **{"due_date": later(due), "demand": demand, **order})
    return changed(made, name=name)


def new_desk(*jobs, stock=None, today=TODAY):
    """The jobs share the stock and nothing else. Each one's id is its name."""
    desk = Desk(Settings(stock=Stock().counted((stock or {}).items())), {}, today)
    for each in jobs:
        desk = with_job(desk, each.name, Job(each, Link(shares={Topic.STOCK})))
    return desk


def on_a_desk(made):
    """The project as a desk with no other job gives it back."""
    return with_job(Desk(Settings(), {}, TODAY), "job", Job(made, Link())).project("job")


def lines(desk):
    """Each live job's share of the book."""
    return {
        name: [
            (order.number, x.part, x.quantity, x.received)
            for _, order, x, _ in order_lines(desk.project(name))
        ]
        for name in desk.live
    }


def whole_lines(desk):
    return [(order.number, x.part, x.quantity, x.received) for order, x in desk.book.lines()]


def imported(desk, found, answers=None, trusting=False):
    """With the report's differences taken. A second time there must be no more of them."""

    def taken(desk):
        differences = compare(desk, found, answers).differences
        return [each for each in differences if not each.reason_to_ask or (trusting and each.old)]

    after = with_differences(desk, taken(desk))
    assert taken(after) == []
    return after


def to_order(desk):
    return {name: [line.to_order for line in desk.plan(name).lines] for name in desk.live}


def report_text(*rows):
    """Each row has the order number, the part, the pieces ordered and those received."""
    lines = [
        f"{number},Maker of {part},{part},{TODAY},{ordered},{received},{later(14)}"
        for number, part, ordered, received in rows
    ]
    heading = "PO number,Supplier,Part,Order date,Quantity ordered,Quantity received,Promised date"
    return "\n".join([heading, *lines, ""])


def report(*rows):
    return read_order_lines(report_text(*rows).encode())
