"""A desk and its jobs on one day. It gives each job as a project that stands alone."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, partial
from typing import Any

from planner.desk.allotment import Pool, pools_of, shares_of
from planner.desk.model import Desk, Entry, Topic
from planner.desk.needs import stock_relied_on
from planner.desk.plans import plan_of, remembered
from planner.desk.recorded import with_recorded
from planner.errors import InputError
from planner.planning import Plan
from planner.planning.dates import Dates
from planner.project import Project, StoredHistory


@dataclass(frozen=True, eq=False)
class Office:
    """A change is a function from one of these to the next.

    Attributes:
        entries: The jobs, by their ids.
        recorded: The orders recorded in jobs, as they stood when the day began.
    """

    desk: Desk
    entries: Mapping[str, Entry]
    today: date
    recorded: StoredHistory | None = None
    _projects: dict[str, Project] = field(default_factory=dict, init=False, repr=False)
    _relied: dict[str, list[float]] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def live(self) -> list[str]:
        """The jobs that are not closed, the one that needs its parts first in front."""
        jobs = [job for job, entry in self.entries.items() if not entry.link.closed]
        return sorted(jobs, key=lambda job: (self._kit_date(job), self.name(job), job))

    @cached_property
    def pools(self) -> dict[str, Pool]:
        queue = {job: self.entries[job] for job in self.live if self.entries[job].draws_stock}
        return pools_of(self.desk.stock, queue, lambda key: partial(self._relied_on, key))

    def name(self, job: str) -> str:
        return self.entries[job].project.name

    def project(self, job: str) -> Project:
        """The job with the desk's settings and its share of the stock."""
        if job not in self._projects:
            entry, project = self.entries[job], self.settled(job)
            if entry.draws_stock and (shares := shares_of(job, entry, self.pools)):
                project = with_on_hand(project, shares)
            self._projects[job] = project
        return self._projects[job]

    def settled(self, job: str) -> Project:
        """The job with the desk's settings only, for which no other job has to be planned."""
        desk, project = self.desk, self.entries[job].project
        shares = self.entries[job].link.shares
        fields: dict[str, Any] = {}
        if Topic.HISTORY in shares:
            fields |= {"ignored_rows": desk.ignored_rows, "assumption": desk.assumption}
            fields["history"] = with_recorded(desk.history, self.recorded)
        if Topic.CALENDAR in shares and desk.calendar:
            fields["calendar"] = desk.calendar
        if Topic.SUPPLIERS in shares:
            fields["suppliers"] = desk.suppliers
        if Topic.COSTS in shares and desk.costs:
            fields["order"] = project.order.model_copy(update=dict(desk.costs))
        return project.model_copy(update=fields) if fields else project

    def plan(self, job: str) -> Plan:
        return plan_of(self.project(job), self.today)

    def plan_if_any(self, job: str) -> Plan | None:
        try:
            return self.plan(job)
        except InputError:
            return None

    def stock_relied_on(self, job: str) -> list[float]:
        """For each part. A job that cannot be planned keeps all that it was offered."""
        if job not in self._relied:
            if plan := self.plan_if_any(job):
                self._relied[job] = remembered(plan, "stock", partial(stock_relied_on, plan))
            else:
                self._relied[job] = [part.on_hand for part in self.project(job).components]
        return self._relied[job]

    def with_entry(self, job: str, **fields: Any) -> "Office":
        return replace(self, entries={**self.entries, job: replace(self.entries[job], **fields)})

    def with_desk(self, **fields: Any) -> "Office":
        return replace(self, desk=self.desk.model_copy(update=fields))

    def _relied_on(self, key: str, job: str) -> float:
        relied = self.stock_relied_on(job)
        return sum(relied[need.row] for need in self.entries[job].needs[key])

    def _kit_date(self, job: str) -> date:
        project = self.settled(job)
        if (due := project.order.due_date) is None:
            return date.max
        return Dates(self.today, due, project.order.assembly_days, project.calendar).kit


def with_on_hand(project: Project, pieces: Mapping[int, float]) -> Project:
    parts = list(project.components)
    for row, on_hand in pieces.items():
        if parts[row].on_hand != on_hand:
            parts[row] = parts[row].model_copy(update={"on_hand": on_hand})
    return project.model_copy(update={"components": tuple(parts)})


def with_stock_of(project: Project, other: Project) -> Project:
    """The two have the same parts."""
    return with_on_hand(project, dict(enumerate(part.on_hand for part in other.components)))
