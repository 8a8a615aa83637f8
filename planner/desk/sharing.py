"""Sending each edit to the desk or to the job, and changing what a job shares."""

from collections.abc import Collection, Iterator
from typing import Any

from planner.desk.desk import Desk, with_on_hand
from planner.desk.model import Costs, Topic
from planner.desk.orders import with_orders_edited
from planner.errors import InputError
from planner.names import name_key
from planner.project import Project, StoredHistory
from planner.project.edit import changed
from planner.project.history_merge import matches, merge_histories
from planner.project.lead_time import Assumption
from planner.project.reconciling import UNMATCHED

# The desk's fields for each topic. All but the costs are a project's fields too.
_FIELDS = {
    Topic.HISTORY: ("history", "ignored_rows", "assumption"),
    Topic.CALENDAR: ("calendar",),
    Topic.SUPPLIERS: ("suppliers",),
    Topic.COSTS: ("costs",),
    Topic.STOCK: (),
}


def with_edit(desk: Desk, job_id: str, edited: Project) -> Desk:
    """The desk with an edit of one job. `edited` must descend from `desk.project(job_id)`.

    What the job shares is changed in the desk's settings, and its orders in the order book.
    """
    job, shown = desk.jobs[job_id], desk.project(job_id)
    if job.link.rescued and _pieces_ordered(edited) > _pieces_ordered(shown):
        raise InputError("This is only a copy. Place orders in the job that it came from.")
    names = [name for topic in job.link.shares for name in _FIELDS[topic]]
    news = {name: new for name in names if (new := _field(edited, name)) != _field(shown, name)}
    if "ignored_rows" in news:  # They may name recorded orders, whose rows are fixed only so.
        news["history"] = edited.history
    own = _with_fields(edited, {name: _field(job.project, name) for name in names})
    if not job.link.rescued:
        own = own.model_copy(update={"purchase_orders": ()})
        desk = with_orders_edited(desk, job_id, shown, edited)
    if job.sees_stock:
        stored = job.project.components
        own = with_on_hand(own, {new: stored[old].on_hand for new, old in _untyped(shown, edited)})
    desk = desk.with_settings(**news) if news else desk
    return desk if own == job.project else desk.with_job(job_id, project=own)


def with_shares(desk: Desk, job_id: str, topics: Collection[Topic] = tuple(Topic)) -> Desk:
    """The desk with a job sharing just these topics.

    The job keeps a copy of a topic that it stops sharing, but for the stock. Of a topic that it
    starts to share, the desk gains what it lacks and keeps what it has.
    """
    job = desk.jobs[job_id]
    if job.project.made_up and topics:
        raise InputError("The made-up example cannot share your other jobs' settings or stock.")
    left = [name for topic in job.link.shares - set(topics) for name in _FIELDS[topic]]
    own = _with_fields(job.project, {name: _field(desk.settled(job_id), name) for name in left})
    if job.draws_stock and Topic.STOCK not in topics:
        desk, own = _leaving_the_stock(desk, job_id, own)
    joined = set(topics) - job.link.shares
    for topic in joined:
        desk = desk.with_settings(**_brought(desk, own, topic))
    if Topic.HISTORY in joined:
        own = changed(own, history=None, ignored_rows=())
    link = changed(job.link, shares=frozenset(topics))
    return desk.with_job(job_id, project=own, link=link)


def changes_shared_costs(desk: Desk, job_id: str, edited: Project) -> bool:
    """Whether an edit changes the order cost or holding rate that other live jobs share."""
    sharers = [each for each in desk.live if Topic.COSTS in desk.jobs[each].link.shares]
    return job_id in sharers and len(sharers) > 1 and _field(edited, "costs") != desk.settings.costs


def overruled_stock(shown: Project, edited: Project, result: Project) -> list[str]:
    """The parts whose typed number on hand was replaced by the job's share of the stock."""
    untyped = dict(_untyped(shown, edited))
    pairs = enumerate(zip(edited.components, result.components, strict=True))
    return [
        typed.part
        for row, (typed, got) in pairs
        if row not in untyped and typed.on_hand != got.on_hand and typed.on_hand
    ]


def _leaving_the_stock(desk: Desk, job_id: str, own: Project) -> tuple[Desk, Project]:
    """The desk and the job, once the job stops sharing the stock.

    Pieces that are on the list, or that other jobs count on too, stay with the desk.
    """
    pools = {
        key: pool
        for key, pool in desk.pools.items()
        if job_id in pool.claims and (pool.listed or len(pool.claims) > 1)
    }
    own = with_on_hand(own, {need.row: 0.0 for key in pools for need in desk.needs(job_id)[key]})
    if counts := [(pool.part, pool.pieces) for pool in pools.values() if not pool.listed]:
        desk = desk.with_settings(stock=desk.settings.stock.counted(counts))
    return desk, own


def _pieces_ordered(project: Project) -> float:
    return sum(line.quantity for order in project.purchase_orders for line in order.lines)


def _brought(desk: Desk, project: Project, topic: Topic) -> dict[str, Any]:
    """The desk's settings for a topic, with what a joining job adds to them."""
    settings = desk.settings
    if topic == Topic.SUPPLIERS:
        known = project.supplier_settings()
        for each in settings.suppliers:
            said = {name: getattr(each, name) for name in each.model_dump(exclude_defaults=True)}
            known[name_key(each.name)] = changed(known.get(name_key(each.name), each), **said)
        return {"suppliers": tuple(known.values())}
    if topic != Topic.HISTORY:
        return {name: getattr(settings, name) or _field(project, name) for name in _FIELDS[topic]}
    fields: dict[str, Any] = {}
    if settings.assumption == Assumption():
        fields["assumption"] = project.assumption
    if project.history and not settings.history:
        fields |= {"history": project.history, "ignored_rows": project.ignored_rows}
    elif project.history and settings.history:
        merge = merge_histories(
            settings.history.history, project.history.history, settings.ignored_rows
        )
        if merge.history is not settings.history.history:
            fields["history"] = StoredHistory(merge.history, settings.history.file_name)
        own, rows = project.history.history.orders, merge.history.orders["row"].to_numpy()
        dropped = matches(merge.history.orders, own)[own["row"].isin(project.ignored_rows)]
        ignored = {*settings.ignored_rows, *rows[dropped[dropped != UNMATCHED]].tolist()}
        fields["ignored_rows"] = tuple(sorted(ignored))
    return fields


def _field(project: Project, name: str) -> Any:
    if name == "costs":
        return Costs(**{cost: getattr(project.order, cost) for cost in Costs.model_fields})
    return getattr(project, name)


def _with_fields(project: Project, fields: dict[str, Any]) -> Project:
    if costs := fields.pop("costs", None):
        fields["order"] = project.order.model_copy(update=dict(costs))
    return project.model_copy(update=fields)


def _untyped(shown: Project, edited: Project) -> Iterator[tuple[int, int]]:
    """The new and old position of each part whose number on hand the edit left alone."""
    rows = shown.rows()
    for row, part in enumerate(edited.components):
        if part.id in rows and shown.components[rows[part.id]].on_hand == part.on_hand:
            yield row, rows[part.id]
