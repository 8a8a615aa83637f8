"""A schedule, read release by release."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from planner.arrays import Floats
from planner.planning.dates import Dates
from planner.planning.schedule import Schedule
from planner.planning.target import reaches


@dataclass(frozen=True, eq=False)
class Shipment:
    """Units of one release that ship together.

    Attributes:
        release: Its place among the job's releases.
        late_chances: The chance that their assembly begins more than t days late, from t = 0.
    """

    dates: Dates
    release: int
    quantity: int
    late_chances: Floats

    @property
    def due(self) -> date:
        return self.dates.dues[self.release]

    @property
    def kit(self) -> date:
        return self.dates.kits[self.release]

    def ship_date(self, confidence: float) -> date:
        """The day by which it ships with this chance, and never before it is due.

        After a delay, that is the working day on which assembly then ends.
        """
        late = enumerate([*self.late_chances, 0.0])
        delay = next(days for days, chance in late if reaches(1 - chance, confidence))
        return (
            max(self.dates.earliest_due(self.kit + timedelta(delay)), self.due)
            if delay
            else self.due
        )


@dataclass(frozen=True, eq=False)
class ReleasePlan(Shipment):
    """One release under a plan: its units, its on-time chance and what can ship early.

    Attributes:
        parts: What can ship apart, the first units first. It is one unless the customer accepts
            partial shipments.
        unconfirmed: What is spent on it, or has been, before the customer makes it firm.
    """

    on_time_probability: float
    expected_days_late: float
    parts: tuple[Shipment, ...]
    unconfirmed: float

    @property
    def firm_on(self) -> date | None:
        """The day on which its quantity is final. None if the contract has no such day."""
        return self.dates.firm_days[self.release] if self.dates.firm_days else None


def releases_of(schedule: Schedule) -> list[ReleasePlan]:
    """The releases that the schedule has kits for, and always at least one."""
    dates, model, quantity = schedule.inputs.dates, schedule.model, schedule.quantity
    planned, batches, whole = (
        schedule.timing.planned,
        model.batches(quantity),
        model.batches(quantity, whole=True),
    )
    parts = [
        Shipment(dates, int(release), int(kits), outlook.late_chances)
        for release, kits, outlook in zip(
            batches.release,
            np.diff(batches.starts, append=quantity),
            schedule.problem.outlooks(planned, planned),
            strict=True,
        )
    ]
    chances = [each.late_chances for each in parts]
    if len(whole.starts) < len(parts):
        chances = [
            each.late_chances for each in model.by_release(quantity).outlooks(planned, planned)
        ]
    found, units, unconfirmed = [], batches.units + 1e-300, _unconfirmed(schedule)
    for release, late in zip(whole.release.tolist(), chances, strict=True):
        own = batches.release == release
        mine = tuple(each for each in parts if each.release == release)
        chance = (
            schedule.on_time_chance
            if len(chances) == 1
            else schedule.as_forecast(1 - float(late[0]))
        )
        days = float(
            np.average(schedule.timing.days_late[own], weights=units[own] / units[own].max())
        )
        kits = sum(each.quantity for each in mine)
        found.append(
            ReleasePlan(dates, release, kits, late, chance, days, mine, float(unconfirmed[release]))
        )
    return found


def _unconfirmed(schedule: Schedule) -> Floats:
    """For each release that is not firm yet, the value of the pieces ordered before it is."""
    dates, quantity = schedule.inputs.dates, np.array([schedule.quantity])
    if not dates.firm_days:
        return np.zeros(len(dates.dues))
    batches, planned = schedule.model.batches(schedule.quantity), schedule.ordered
    release = batches.release[batches.batch]
    firm = np.array([dates.days_before_kit(day) for day in dates.firm_days])[release]
    early = (planned[batches.supply] > firm) & (dates.days_before_kit(dates.today) > firm)
    value = batches.values(quantity)[0]
    return np.bincount(release, value * early, len(dates.dues)).astype(np.float64)
