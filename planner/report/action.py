"""One row of a to-do list, and the words that all kinds of row use."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from typing import NamedTuple, Self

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
IF_AGREED, IF_NEEDED = "not spent if the supplier agrees", "to spend if needed"
CUSTOMER = "The customer"


class Verb(StrEnum):
    """What an action asks the buyer to do."""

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


class When(NamedTuple):
    """The date that an action is about, after words that say what it is: "order by", "ask for"."""

    words: str
    day: date


@dataclass(frozen=True, kw_only=True)
class Action:
    """One row of a to-do list: whom to deal with, about what, when, and for how much money.

    Attributes:
        what: The thing to do or the parts in question, in a few words.
        why: Sentences that explain it, without the last full stop.
        money: What an order costs, what a cut leaves unspent, or what other advice gains.
        meaning: Says which. It is empty if the action has no amount of its own.
    """

    verb: Verb
    supplier: str = ""
    what: str
    when: When | None = None
    why: tuple[str, ...] = ()
    money: float = 0.0
    meaning: str = ""
    subject: NewOrder | Joint | Advice | Overdue | Together | ReleasePlan | Swap

    @property
    def text(self) -> str:
        """What, when and why as plain text, without the last full stop."""
        when = f": {self.when.words} {wording.day(self.when.day)}" if self.when else ""
        return ". ".join([self.what + when, *self.why])

    def explained(self, *more: str) -> Self:
        """With more sentences of why. Empty ones are left out."""
        return replace(self, why=(*self.why, *filter(None, more)))


def gaining(plan: Plan, action: Action) -> Action:
    """The action with what its advice gains and, for a late job, when that would ship."""
    advice = action.subject
    assert isinstance(advice, Advice)
    if action.verb is not Verb.PUT_OFF and is_likely_late(plan) and not isinstance(advice, DueDate):
        ships = wording.day(outcome(plan, advice).ship_date)
        what = "The last units" if isinstance(advice, ShipInParts) else "The job"
        action = action.explained(f"{what} would then ship about {ships}")
    return replace(action, money=worth(plan, advice), meaning=TO_GAIN)


def on_order(plan: Plan, position: int) -> str:
    """How to name the order at this position: by its number, or else by its date."""
    order = plan.project.purchase_orders[position]
    return (
        f"order {order.number}" if order.number else f"the order of {wording.day(order.ordered_on)}"
    )


def awaited_lines(plan: Plan, places: Iterable[Place]) -> list[Delivery]:
    """The plan's deliveries for these order lines, where pieces are still due."""
    found = (each for place in set(places) for each in plan.awaited.get(place, ()))
    return sorted(found, key=lambda each: each.number)


def supplier_of(plan: Plan, order: int) -> str:
    return plan.project.purchase_orders[order].supplier


def parts_in_words(plan: Plan, lines: Sequence[Delivery]) -> str:
    return wording.listed(list(dict.fromkeys(map(plan.part_name, lines))))
