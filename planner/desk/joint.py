"""Joint orders: one purchase order in the place of several jobs' orders from one supplier."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from planner import wording
from planner.advice.agenda import COMING_DAYS, is_due
from planner.desk.apart import cash_apart
from planner.desk.book import Share
from planner.desk.desk import Desk
from planner.desk.joining import as_book_line
from planner.desk.joint_quantities import best_together, buying
from planner.desk.orders import with_order_placed
from planner.desk.sharing import with_edit
from planner.names import name_key
from planner.planning import Plan
from planner.planning.lines import NewOrder
from planner.planning.placing import after_placing, as_purchase_order
from planner.project import Component, OrderLine, PurchaseOrder
from planner.project.edit import changed
from planner.project.purchase_order import DECIMALS

WITHIN_DAYS = 7
# More jobs than this on one order are hard to tell apart at goods-in.
MOST_JOBS = 6


class Member(NamedTuple):
    """One job's order, which a joint order replaces."""

    job_id: str
    plan: Plan
    order: NewOrder


class Stake(NamedTuple):
    """One job's pieces of a joint line. `member` and `line` are positions, from 0."""

    member: int
    line: int
    pieces: float


class JointLine(NamedTuple):
    """A line of a joint order, with the price of a piece and each job's stake."""

    part: Component
    unit_cost: float
    shares: list[Stake]


@dataclass(frozen=True, eq=False)
class Joint:
    """A joint order, which is placed on its first member's day.

    A line that only one job needs keeps its delivery date. One that several need comes on the
    earliest of theirs, so no job gets a part later than it planned.

    Attributes:
        ordering, buying: What it saves in order costs, and through minimums, packs and breaks.
        holding: What it costs to have the shared lines early.
        fewer_kits: What the members would give up if they bought for these quantities alone. Each
            had counted on the spares of a minimum of its own.
        apart: The spend and the order costs if each job placed its own order in turn.
    """

    members: tuple[Member, ...]
    lines: list[JointLine]
    ordering: float
    buying: float
    holding: float
    fewer_kits: float = 0.0
    apart: float = 0.0

    @property
    def first(self) -> NewOrder:
        return self.members[0].order

    @property
    def cash(self) -> float:
        """How much less is spent than `apart`, order costs included."""
        return self.apart - self.spend - max(member.order.cost for member in self.members)

    @property
    def saving(self) -> float:
        """An estimate of the gain in profit, used to choose which orders to join.

        The figure that the buyer is shown is `joint_worth`.
        """
        return self.ordering + self.buying - self.holding - self.fewer_kits

    @property
    def spend(self) -> float:
        """What the order's lines cost, without the cost of placing it."""
        return sum(member.order.spend for member in self.members) - self.buying


def joint_orders(desk: Desk, orders: Iterable[Member]) -> list[Joint]:
    """The joint orders that pay, among the orders of the coming week. No order is in two."""
    queues: dict[tuple[str, str], list[Member]] = {}
    for member in orders:
        plan, order = member.plan, member.order
        soon = is_due(plan, order, COMING_DAYS + WITHIN_DAYS)
        plain = not any(
            x.covers or x.supply.order_by or x.starts != order.order_date for x in order.lines
        )
        if soon and plain and order.supplier and not plan.project.made_up:
            queues.setdefault((name_key(order.supplier), plan.project.currency), []).append(member)
    found = []
    for queue in queues.values():
        queue.sort(key=lambda member: member.order.order_date)
        while queue and is_due(queue[0].plan, queue[0].order):
            joint = _grown(queue)
            queue[:] = [member for member in queue if member not in joint.members]
            if len(joint.members) > 1:
                apart = cash_apart(desk, joint.members)
                found.append(replace(_at_the_best_quantities(joint), apart=apart))
    return found


def shares_as_placed(joint: Joint, day: date, number: str = "") -> list[PurchaseOrder]:
    """The joint order as an order for each member, with an equal part of the order cost."""
    orders = [as_purchase_order(m.plan, m.order, day, number) for m in joint.members]
    lines: list[list[OrderLine]] = [[] for _ in orders]
    for _, unit_cost, shares in joint.lines:
        own = [orders[share.member].lines[share.line] for share in shares]
        promise = min(line.promised_on or day for line in own)
        for share, line in zip(shares, own, strict=True):
            terms = {"quantity": share.pieces, "unit_cost": unit_cost, "promised_on": promise}
            lines[share.member].append(changed(line, **terms))
    cost = max(member.order.cost for member in joint.members) / len(orders)
    return [changed(o, lines=own, order_cost=cost) for o, own in zip(orders, lines, strict=True)]


def as_one_order(joint: Joint, shares: Sequence[PurchaseOrder]) -> PurchaseOrder:
    """The members' `shares` as the one order that the supplier gets.

    Its lines are in the order of `joint.lines`.
    """
    unread, lines = [iter(order.lines) for order in shares], []
    for line in joint.lines:
        own = [next(unread[share.member]) for share in line.shares]
        lines.append(changed(own[0], quantity=round(sum(x.quantity for x in own), DECIMALS)))
    return changed(shares[0], lines=lines)


def with_joint(desk: Desk, joint: Joint, shares: Sequence[PurchaseOrder]) -> Desk:
    """The desk with the joint order placed: once, with each member's share of each line."""
    whole, jobs = as_one_order(joint, shares), [member.job_id for member in joint.members]
    for member, order in zip(joint.members, shares, strict=True):
        noted = after_placing(desk.project(member.job_id), member.plan, [order])
        desk = with_edit(desk, member.job_id, noted)
    unread, lines = [iter(order.lines) for order in shares], []
    for line, (part, _, own) in zip(whole.lines, joint.lines, strict=True):
        bought = [(jobs[each.member], next(unread[each.member])) for each in own]
        split = (Share(job_id=job_id, part_id=x.part_id, pieces=x.quantity) for job_id, x in bought)
        lines.append(as_book_line(part, line, "", *split))
    costs = {job_id: order.order_cost or 0.0 for job_id, order in zip(jobs, shares, strict=True)}
    return with_order_placed(desk, whole, lines, joint.members[0].plan.project.currency, costs)


def joint_worth(desk: Desk, joint: Joint) -> float:
    """The jobs' gain in expected profit if the joint order is placed today.

    It plans every job that the order touches again.
    """
    return with_joint(desk, joint, shares_as_placed(joint, desk.today)).gain_over(desk)


def _grown(queue: list[Member]) -> Joint:
    """A joint order of the first in the queue, and each later one that adds to the saving."""
    members, saving = queue[:1], 0.0
    last = members[0].order.order_date + timedelta(days=WITHIN_DAYS)
    for member in queue[1:]:
        if member.order.order_date > last or len(members) == MOST_JOBS:
            break
        if all(member.job_id != other.job_id for other in members):
            larger = _joined((*members, member), only_shared=True).saving
            if larger > saving + wording.HALF_A_CENT:
                members, saving = [*members, member], larger
    return _joined(tuple(members))


def _at_the_best_quantities(joint: Joint) -> Joint:
    """The joint order with each job's kits chosen again, if that saves more."""
    shared = [
        {x.member: joint.members[x.member].order.lines[x.line].supply.part for x in line.shares}
        for line in joint.lines
        if len(line.shares) > 1
    ]
    plans = best_together([member.plan for member in joint.members], shared)
    members = tuple(map(_under, joint.members, plans))
    if members == joint.members:
        return joint
    lost = sum(
        old.plan.expected_profit - x.expected_profit
        for old, x in zip(joint.members, plans, strict=True)
    )
    other = replace(_joined(members), fewer_kits=lost)
    return other if other.saving > joint.saving else joint


def _under(member: Member, plan: Plan) -> Member:
    """The member with the same order on the same day, for another plan's quantity."""
    if plan is member.plan:
        return member
    lines, order = {each.number: each for each in plan.deliveries}, member.order
    return Member(
        member.job_id, plan, replace(order, lines=tuple(lines[x.number] for x in order.lines))
    )


def _joined(members: tuple[Member, ...], *, only_shared: bool = False) -> Joint:
    """The members' orders as one, with their lines of one part and price merged.

    `only_shared` leaves out the lines that one job needs, which is quicker and gives the same
    saving.
    """
    alike: dict[object, list[Stake]] = {}
    for index, (_, plan, order) in enumerate(members):
        for position, delivery in enumerate(order.lines):
            part = plan.part_of(delivery)
            key = name_key(part.part), part.unit_cost, part.min_order, part.pack_size
            same = alike.setdefault((key, part.price_breaks), [])
            if same and same[-1].member == index:  # A job's namesakes stay apart.
                same = alike[index, position] = []
            same.append(Stake(index, position, delivery.pieces))
    costs = [member.order.cost for member in members]
    lines = [_line(members, each) for each in alike.values() if len(each) > 1 or not only_shared]
    buying, holding = sum(x for _, x, _ in lines), sum(x for _, _, x in lines)
    return Joint(members, [line for line, _, _ in lines], sum(costs) - max(costs), buying, holding)


def _line(members: Sequence[Member], shares: list[Stake]) -> tuple[JointLine, float, float]:
    """A merged line, what it saves on buying, and what it adds in holding.

    The last job gets the spares.
    """
    own = [members[share.member].order.lines[share.line] for share in shares]
    part = own[0].supply.terms
    if len(shares) == 1:
        return JointLine(part, own[0].unit_cost, shares), 0.0, 0.0
    plans = [members[share.member].plan for share in shares]
    pieces = [each.pieces - each.spares for each in own]
    if not part.pack_size % 1:
        pieces = [float(np.ceil(round(each, 5))) for each in pieces]
    # With no spares to share and no break to reach, the lines just add up.
    bought, spend = sum(pieces), sum(each.spend for each in own)
    if part.price_breaks or any(each.spares for each in own):
        bought, spend = (float(each[0]) for each in buying(part, np.array([bought])))
    pieces[-1] = round(bought - sum(pieces[:-1]), DECIMALS)
    price, first = float(f"{spend / bought:.12g}"), min(each.deliver_by for each in own)
    holding = sum(
        count * price * plan.inputs.daily_rate * (each.deliver_by - first).days
        for count, plan, each in zip(pieces, plans, own, strict=True)
    )
    shares = [share._replace(pieces=count) for share, count in zip(shares, pieces, strict=True)]
    return JointLine(part, price, shares), sum(each.spend for each in own) - spend, holding
