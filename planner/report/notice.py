"""Something that the buyer should know, and how much it matters."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

from planner.project import Project


class Weight(IntEnum):
    """How much a notice matters. A page shows the weightiest, and folds the others away."""

    ASIDE = 0
    # The figures rest on something that the buyer can put right.
    CAUTION = 1
    # The plan has changed course, or another course would pay.
    NEWS = 2
    # Something that the buyer asked for does not hold.
    TROUBLE = 3
    # The due date cannot be met.
    ALARM = 4


@dataclass(frozen=True)
class Remedy:
    """A button's words, and its edit. `change` completes the words "Undo …"."""

    label: str
    change: str
    edit: Callable[[Project], Project]


@dataclass(frozen=True)
class Notice:
    """A sentence for the buyer, with a button that puts the matter right if there is one."""

    text: str
    weight: Weight = Weight.ASIDE
    remedy: Remedy | None = None
