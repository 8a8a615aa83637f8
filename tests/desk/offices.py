"""Small made-up desks for tests."""

from planner.desk.model import Desk, Entry, Link, Topic
from planner.desk.office import Office
from planner.desk.stock import Stock
from planner.files import read_order_lines
from planner.project.edit import changed
from tests.projects import TODAY, later, project


def job(name, *parts, due=58, kits=50, **order):
    demand = {"kind": "fixed", "quantity": kits}
    made = project(*parts, **{"due_date": later(due), "demand": demand, **order})
    return changed(made, name=name)


def office(*jobs, stock=None, today=TODAY):
    """The jobs share the stock and nothing else. Each one's id is its name."""
    entries = {each.name: Entry(each, Link(shares={Topic.STOCK})) for each in jobs}
    return Office(Desk(stock=Stock().counted((stock or {}).items())), entries, today)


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
