"""One row of a to-do list, and the words that all kinds of row use."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum

from planner import wording
from planner.advice.advice import Advice, outcome, worth
from planner.advice.promise import DueDate
from planner.advice.recovery import ShipInParts, is_likely_late
from planner.desk.borrowing import Swap
from planner.desk.joint import Joint
from planner.desk.together import Together
from planner.planning.lines import Delivery, NewOrder
from planner.planning.plan import Plan
from planner.planning.releases import ReleasePlan
from planner.project.ordering import Place

# What an action's money is. Each follows the amount.
TO_SPEND, TO_GAIN, NOT_SPENT = "to spend", "to gain", "not spent"
IF_AGREED, IF_NEEDED = "not spent if the supplier agrees", "to spend then"
CUSTOMER = "The customer"


class Verb(StrEnum):
    ORDER = "Order"
    CHASE = "Chase"
    ASK = "Ask"
    CONFIRM = "Confirm"
    DECIDE = "Decide"
    REPLACE = "Replace"
    BORROW = "Borrow"
    CUT = "Cut"
    CANCEL = "Cancel"
    PUT_OFF = "Put off"


@dataclass(frozen=True)
class Overdue:
    """Lines of one order that are past their promise, though the kit can wait for them."""

    places: tuple[Place, ...]


@dataclass(frozen=True)
class Action:
    """One row of a to-do list.

    Attributes:
        money: What an order costs, what a cut leaves unspent, or what other advice gains.
        meaning: Says which. It is empty if the action has no amount of its own.
    """

    verb: Verb
    supplier: str
    text: str
    money: float
    meaning: str
    subject: NewOrder | Joint | Advice | Overdue | Together | ReleasePlan | Swap


def gaining(plan: Plan, verb: Verb, supplier: str, text: str, advice: Advice) -> Action:
    if verb is not Verb.PUT_OFF and is_likely_late(plan) and not isinstance(advice, DueDate):
        ships = wording.day(outcome(plan, advice).ship_date)
        what = "The last units" if isinstance(advice, ShipInParts) else "It"
        text += f". {what} would then ship about {ships}"
    return Action(verb, supplier, text, worth(plan, advice), TO_GAIN, advice)


def on_order(plan: Plan, position: int) -> str:
    order = plan.project.purchase_orders[position]
    return (
        f"order {order.number}" if order.number else f"the order of {wording.day(order.ordered_on)}"
    )


def awaited_lines(plan: Plan, places: Iterable[Place]) -> list[Delivery]:
    wanted = set(places)
    return [each for each in plan.deliveries if each.supply.awaited and each.place in wanted]


def supplier_of(plan: Plan, order: int) -> str:
    return plan.project.purchase_orders[order].supplier


def parts_in_words(plan: Plan, lines: Sequence[Delivery]) -> str:
    return wording.listed(list(dict.fromkeys(map(plan.part_name, lines))))
