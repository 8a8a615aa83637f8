"""Closing a job, opening it again, and repeating it."""

from datetime import date

from planner.desk.model import Entry, Link
from planner.desk.office import Office, with_on_hand
from planner.desk.stock_moves import spares, with_released
from planner.project.demand import FixedDemand
from planner.project.edit import changed, with_components, with_order


def closed(office: Office, job: str) -> Office:
    """The job has shipped with the stock that it relied on. Its spares stay on the shelf."""
    entry = office.entries[job]
    link = changed(entry.link, closed=True, reserved={})
    if not entry.draws_stock:
        return office.with_entry(job, link=link)
    pools = [pool for pool in office.pools.values() if job in pool.claims]
    stock = office.desk.stock.counted(
        (pool.part, max(pool.pieces - pool.relied_on(job), 0)) for pool in pools
    )
    project = with_on_hand(entry.project, dict(enumerate(office.stock_relied_on(job))))
    shipped = office.with_entry(job, project=project, link=link).with_desk(stock=stock)
    return with_released(shipped, spares(office, job))


def reopened(office: Office, job: str) -> Office:
    """The stock that it took goes back on the list. A rescued copy starts with nothing."""
    if (entry := office.entries[job]).link.rescued:
        afresh = repeated(entry, entry.project.name, entry.project.order.due_date, None)
        return office.with_entry(job, project=afresh.project, link=afresh.link)
    office = office.with_entry(job, link=changed(office.entries[job].link, closed=False))
    entry, stock = office.entries[job], office.desk.stock
    if not entry.draws_stock:
        return office
    parts, counts = entry.project.components, []
    for needs in entry.needs.values():
        if taken := sum(parts[need.row].on_hand for need in needs):
            name = parts[needs[0].row].part
            counts.append((name, stock.pieces(name) + taken))
    return office.with_desk(stock=stock.counted(counts))


def repeated(entry: Entry, name: str, due: date | None, quantity: float | None) -> Entry:
    """The same parts and settings, with no orders or pins. A quantity is taken as firm."""
    project = changed(entry.project, id="", name=name, purchase_orders=())
    # Stock that the desk does not share out belongs to the old job.
    afresh = {"pinned_date": None} | ({} if entry.draws_stock else {"on_hand": 0})
    project = with_components(project, dict.fromkeys(range(len(project.components)), afresh))
    project = with_order(project, due_date=due, ordered_kits=None, ordered_demand=None)
    if quantity is not None:
        demand = changed(FixedDemand(quantity=0), quantity=quantity)
        project = with_order(project, demand=demand, build_quantity=None, min_quantity=0)
    return Entry(project, Link(shares=entry.link.shares))
