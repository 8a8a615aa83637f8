"""A desk and its jobs on one day. It gives each job as a project that stands alone."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, partial
from typing import Any

from planner.desk.book import Book, BookOrder
from planner.desk.model import Desk, Entry, Topic
from planner.desk.needs import Needs, needs_of, stock_relied_on
from planner.desk.plans import plan_of, remembered
from planner.desk.pools import Pool, pools_of, shares_of
from planner.desk.portions import Allotment, Portion, allot, own_orders
from planner.desk.recorded import with_recorded
from planner.errors import InputError
from planner.names import name_key
from planner.planning import Plan
from planner.planning.dates import Dates
from planner.project import Project, StoredHistory
from planner.project.model import Closure


@dataclass(frozen=True, eq=False)
class Office:
    """A desk with its jobs and its order book on one day. An edit returns a new one.

    Attributes:
        entries: The jobs, by their ids. Every live job is among them, and closed ones may be.
        recorded: The orders recorded in jobs, as they stood when the day began.
    """

    desk: Desk
    entries: Mapping[str, Entry]
    today: date
    recorded: StoredHistory | None = None
    book: Book = field(default_factory=Book)
    _ordered: dict[str, Project] = field(default_factory=dict, init=False, repr=False)
    _dates: dict[str, Dates | None] = field(default_factory=dict, init=False, repr=False)
    _needs: dict[str, Needs] = field(default_factory=dict, init=False, repr=False)
    _projects: dict[str, Project] = field(default_factory=dict, init=False, repr=False)
    _relied: dict[str, list[float]] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def kit_dates(self) -> dict[str, date]:
        """Of the jobs that are not closed, the one that needs its parts first in front."""
        days = {job: self._kit_date(job) for job, x in self.entries.items() if not x.link.closed}
        return dict(sorted(days.items(), key=lambda x: (x[1], self.name(x[0]), x[0])))

    @property
    def live(self) -> list[str]:
        return list(self.kit_dates)

    @cached_property
    def allotment(self) -> Allotment:
        return allot(self.book, self.entries, self.kit_dates, self.today)

    @cached_property
    def pools(self) -> dict[str, Pool]:
        queue = {job: self.entries[job] for job in self.live if self.entries[job].draws_stock}
        return pools_of(
            self.desk.stock, queue, self.needs, lambda key: partial(self._relied_on, key)
        )

    def portions(self, job: str) -> list[Portion]:
        return self.allotment.portions.get(job, [])

    def orders_of(self, job: str) -> list[BookOrder]:
        """Those of which the job gets any pieces, or for which it has paid."""
        return list({each.order.id: each.order for each in self.portions(job)}.values())

    def needs(self, job: str) -> Needs:
        if job not in self._needs:
            self._needs[job] = needs_of(self.with_orders(job), self.entries[job].kits)
        return self._needs[job]

    def name(self, job: str) -> str:
        return self.entries[job].project.name

    def project(self, job: str) -> Project:
        """The job with the desk's settings, and its share of the orders and of the stock."""
        if job not in self._projects:
            entry, project = self.entries[job], self.with_orders(job)
            if entry.draws_stock and (shares := shares_of(job, self.needs(job), self.pools)):
                project = with_on_hand(project, shares)
            self._projects[job] = project
        return self._projects[job]

    def with_orders(self, job: str) -> Project:
        """The same without the stock, for which no other job has to be planned."""
        if job not in self._ordered:
            project = self.settled(job)
            if portions := self.portions(job):
                orders = own_orders(job, project, portions)
                project = project.model_copy(update={"purchase_orders": orders})
            self._ordered[job] = project
        return self._ordered[job]

    def settled(self, job: str) -> Project:
        """The job with the desk's settings only."""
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

    def dates(self, job: str) -> Dates | None:
        """None until the job has a due date."""
        if job not in self._dates:
            project = self.settled(job)
            due, days = project.order.due_date, project.order.assembly_days
            self._dates[job] = Dates(self.today, due, days, project.calendar) if due else None
        return self._dates[job]

    def closures(self, job: str, supplier: str) -> tuple[Closure, ...]:
        terms = self.settled(job).supplier_settings().get(name_key(supplier))
        return terms.closures if terms else ()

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
        return sum(relied[need.row] for need in self.needs(job)[key])

    def _kit_date(self, job: str) -> date:
        dates = self.dates(job)
        return dates.kit if dates else date.max


def with_on_hand(project: Project, pieces: Mapping[int, float]) -> Project:
    parts = list(project.components)
    for row, on_hand in pieces.items():
        if parts[row].on_hand != on_hand:
            parts[row] = parts[row].model_copy(update={"on_hand": on_hand})
    return project.model_copy(update={"components": tuple(parts)})


def with_stock_of(project: Project, other: Project) -> Project:
    """The two have the same parts."""
    return with_on_hand(project, dict(enumerate(part.on_hand for part in other.components)))
