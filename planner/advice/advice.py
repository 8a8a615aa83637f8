"""What advice is: an edit of a job's records, worth the plan after it less the plan before.

A shortcut may choose which edits to price. The figure that is shown always comes from `outcome`,
which plans the edited job as the pages will once the buyer has made that edit.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from datetime import date
from threading import Lock
from typing import ClassVar
from weakref import WeakKeyDictionary

from planner import wording
from planner.planning.plan import Plan, make_plan
from planner.project import Project

# Less than this share of the job's sales is not worth a buyer's call: $50 on $100,000.
_TRIFLE = 5e-4
# Each piece of advice costs a plan. A list prices about this many parts, within these bounds.
_PARTS_PRICED, _FEWEST_PRICED, _MOST_PRICED = 600, 3, 12


class Advice(ABC):
    """Something that the buyer could do. Each kind is a frozen dataclass.

    Attributes:
        recommended: It is offered because it pays. If not, it answers one of the buyer's questions.
    """

    recommended: ClassVar[bool] = True

    @abstractmethod
    def edit(self, project: Project) -> Project:
        """The job's records once it has been done."""


@dataclass(frozen=True)
class Outcome:
    """The plan after following a piece of advice.

    Attributes:
        gain: Its expected profit, less that of the plan before.
        ship_date: The likely ship date of the release that was the latest.
        order_dates: The day of each part's next order, by the part's id.
    """

    gain: float
    expected_profit: float
    quantity: int
    on_time_chance: float
    ship_date: date
    order_dates: dict[str, date]


_outcomes: WeakKeyDictionary[Plan, dict[Advice, Outcome]] = WeakKeyDictionary()
_lock = Lock()


def followed(plan: Plan, advice: Advice) -> Plan:
    """The plan once the advice has been followed."""
    return make_plan(advice.edit(plan.project), plan.dates.today)


def outcome(plan: Plan, advice: Advice) -> Outcome:
    """What following the advice comes to. It takes a whole new plan.

    It is remembered with the plan, so that every page shows the same figure for one solve.
    """
    with _lock:
        known = _outcomes.setdefault(plan, {})
    if advice not in known:
        after = followed(plan, advice)
        days = {
            after.part_of(line).id: order.order_date
            for order in reversed(after.orders)
            for line in order.lines
        }
        worst = plan.latest_release.release
        own = (each for each in after.releases if each.release == worst)
        ships = next(own, after.latest_release).ship_date(0.5)
        gain = after.expected_profit - plan.expected_profit
        known[advice] = Outcome(
            gain, after.expected_profit, after.quantity, after.on_time_probability, ships, days
        )
    return known[advice]


def worth(plan: Plan, advice: Advice) -> float:
    """The expected profit that following the advice gains."""
    return outcome(plan, advice).gain


def pays(plan: Plan, advice: Advice) -> bool:
    """Whether the advice gains enough to be worth mentioning."""
    return worth(plan, advice) >= trifle(plan)


def trifle(plan: Plan) -> float:
    """The least gain, in money, that is worth mentioning."""
    return max(_TRIFLE * plan.breakdown["Sales"], wording.HALF_A_CENT)


def most_priced(plan: Plan) -> int:
    """How many pieces of advice of one kind are priced at a time: fewer for a larger job."""
    return min(max(_PARTS_PRICED // len(plan.inputs.supplies), _FEWEST_PRICED), _MOST_PRICED)
