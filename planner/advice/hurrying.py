"""Which orders to hurry, and what the others must do if that works."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from planner.advice.variations import gain, retimed, trifle
from planner.planning.lines import Delivery, NewOrder, deliveries_of
from planner.planning.plan import Plan
from planner.planning.schedule import Schedule
from planner.planning.solver_input import SolverInput
from planner.planning.waits import curbed
from planner.progress import Progress, unwatched

# A line that is less likely than this to be late, and not overdue, is left in peace.
_WORRYING = 0.2
# Each costs a solve, and nobody chases more in a day.
MOST_HURRIED = 20


@dataclass(frozen=True)
class Hurry:
    """The lines of one purchase order that may hold up the kit.

    Attributes:
        order: Its position among the project's.
        worth: The most to pay for having them all by the kit date, or today if that is past.
        lines: Each line, with the same figure for it alone.
    """

    order: int
    worth: float
    lines: tuple[tuple[Delivery, float], ...]

    @property
    def money_at_risk(self) -> float:
        return sum(line.money_at_risk for line, _ in self.lines)


@dataclass(frozen=True)
class Hurrying:
    """
    Attributes:
        together: What hurrying all of `orders` is worth. Late orders hide each other, so it can be
            far more than their sum.
        schedule: The best one if that succeeds.
        sooner: The plan's orders that it would place earlier, as they would then be.
    """

    orders: list[Hurry]
    together: float
    schedule: Schedule
    sooner: list[NewOrder]

    def orders_to_place(self, plan: Plan) -> list[NewOrder]:
        """The soonest first. None waits for a part that is being hurried."""
        sooner = {order.instead_of: order for order in self.sooner}
        return sorted((sooner.get(o, o) for o in plan.orders), key=lambda order: order.order_date)


def overdue(plan: Plan) -> list[Delivery]:
    """What is still due past its latest promise, the most money at risk first."""
    today = plan.dates.today
    late = [each for each in plan.deliveries if each.supply.awaited and each.deliver_by < today]
    return sorted(late, key=lambda each: -each.money_at_risk)


def if_all_hurried(plan: Plan) -> Hurrying:
    """As `hurrying`, without valuing each order and line. It takes at most one solve."""
    late = set(overdue(plan))
    orders: dict[int, list[Delivery]] = {}
    for each in plan.deliveries:
        worrying = each.risk >= _WORRYING or (each in late and each.risk > 0)
        if worrying and each.supply.placed and each.supply.awaited:
            orders.setdefault(each.supply.placed.place.order, []).append(each)
    lines = [each for own in orders.values() for each in own]
    places = plan.best.model.order_of[plan.inputs.box_of[[each.number for each in lines]]]
    if not lines or plan.best.problem.most_lost_to(places) < trifle(plan):
        return Hurrying([], 0.0, plan.best, [])
    schedule = retimed(plan, _hurried(plan, lines))
    if (together := schedule.profit - plan.best.profit) < trifle(plan):
        return Hurrying([], 0.0, plan.best, [])
    hurries = [Hurry(at, 0.0, tuple((each, 0.0) for each in own)) for at, own in orders.items()]
    hurries.sort(key=lambda hurry: -hurry.money_at_risk)
    return Hurrying(hurries, together, schedule, _brought_forward(plan, schedule))


def hurrying(plan: Plan, progress: Progress = unwatched) -> Hurrying:
    """The orders with the most at risk, the most worth hurrying first."""
    found = if_all_hurried(plan)
    riskiest, valued = found.orders[:MOST_HURRIED], list[Hurry]()
    lines = [line for hurry in riskiest if len(hurry.lines) > 1 for line, _ in hurry.lines]
    singled_out = set(sorted(lines, key=lambda line: -line.money_at_risk)[:MOST_HURRIED])

    def worth(deliveries: list[Delivery]) -> float:
        return max(gain(plan, _hurried(plan, deliveries)), 0.0)

    for done, hurry in enumerate(riskiest):
        progress(done / len(riskiest))
        own = [line for line, _ in hurry.lines]
        whole = found.together if len(found.orders) == 1 else worth(own)
        alone = [whole] if len(own) == 1 else [worth([x]) if x in singled_out else 0.0 for x in own]
        valued.append(Hurry(hurry.order, whole, tuple(zip(own, alone, strict=True))))
    # An order that is worth nothing alone stays if others hide it: they need each other.
    hidden = found.together - sum(hurry.worth for hurry in valued) >= trifle(plan)
    kept = [hurry for hurry in valued if hidden or hurry.worth >= trifle(plan)] or valued[:1]
    kept.sort(key=lambda hurry: (-hurry.worth, -hurry.money_at_risk))
    return Hurrying(kept, found.together, found.schedule, found.sooner)


def _brought_forward(plan: Plan, schedule: Schedule) -> list[NewOrder]:
    retimed_lines, found = {each.number: each for each in deliveries_of(schedule)}, []
    for order in plan.orders:
        lines = tuple(retimed_lines[line.number] for line in order.lines)
        if (day := min(line.order_date for line in lines)) < order.order_date:
            found.append(replace(order, order_date=day, lines=lines, instead_of=order))
    return sorted(found, key=lambda order: order.order_date)


def _hurried(plan: Plan, deliveries: Iterable[Delivery]) -> SolverInput:
    """The job with these, and whatever shares a box with them, here by the kit date."""
    inputs = plan.inputs
    boxes = {inputs.box_of[each.number] for each in deliveries}
    return inputs.with_waits(
        {
            number: curbed(supply.pmf, inputs.dates.days_before_kit(supply.placed.start))
            for number, supply in enumerate(inputs.supplies)
            if supply.placed and inputs.box_of[number] in boxes
        },
    )
