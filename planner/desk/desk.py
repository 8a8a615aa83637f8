"""The desk: all of a buyer's jobs on one day, with the settings and orders that they share."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, partial
from typing import Any

from planner.desk.book import Book, BookOrder
from planner.desk.model import Job, Settings, Topic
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
from planner.project.supplier import Closure


@dataclass(frozen=True, eq=False)
class Desk:
    """A desk with its jobs and its order book on one day. An edit returns a new one.

    Attributes:
        jobs: The jobs, by their ids. Every live job is among them, and closed ones may be.
        recorded: The orders recorded in jobs, as they stood when the day began.
    """

    settings: Settings
    jobs: Mapping[str, Job]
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
        """The day on which each live job needs its parts, by its id, the earliest first."""
        days = {job_id: self._kit_date(job_id) for job_id, x in self.jobs.items() if x.is_live}
        return dict(sorted(days.items(), key=lambda x: (x[1], self.name(x[0]), x[0])))

    @property
    def live(self) -> list[str]:
        """The ids of the jobs that are neither closed nor quotes, by kit date."""
        return list(self.kit_dates)

    @property
    def quotes(self) -> list[str]:
        """The ids of the quotes that are neither won nor closed yet, in order of name."""
        waiting = (job_id for job_id, x in self.jobs.items() if not (x.is_live or x.link.closed))
        return sorted(waiting, key=self.name)

    @cached_property
    def allotment(self) -> Allotment:
        """Which job gets which pieces of the order book."""
        return allot(self.book, self.jobs, self.kit_dates, self.today)

    @cached_property
    def pools(self) -> dict[str, Pool]:
        """The stock of each part, and which job gets it, by the part's `name_key`."""
        queue = {job_id: self.jobs[job_id] for job_id in self.live if self.jobs[job_id].draws_stock}
        return pools_of(
            self.settings.stock, queue, self.needs, lambda key: partial(self._relied_on, key)
        )

    def portions(self, job_id: str) -> list[Portion]:
        """What the job gets of each order line."""
        return self.allotment.portions.get(job_id, [])

    def orders_of(self, job_id: str) -> list[BookOrder]:
        """The orders of which the job gets any pieces, or for which it has paid."""
        return list({each.order.id: each.order for each in self.portions(job_id)}.values())

    def needs(self, job_id: str) -> Needs:
        if job_id not in self._needs:
            self._needs[job_id] = needs_of(self.with_orders(job_id), self.jobs[job_id].kits)
        return self._needs[job_id]

    def name(self, job_id: str) -> str:
        return self.jobs[job_id].project.name

    def project(self, job_id: str) -> Project:
        """The job, ready to plan: with the desk's settings and its share of orders and stock."""
        if job_id not in self._projects:
            job, project = self.jobs[job_id], self.with_orders(job_id)
            if job.draws_stock and (shares := shares_of(job_id, self.needs(job_id), self.pools)):
                project = with_on_hand(project, shares)
            elif job.sees_stock and project.is_quote:
                project = with_on_hand(project, self._free_for(project))
            self._projects[job_id] = project
        return self._projects[job_id]

    def with_orders(self, job_id: str) -> Project:
        """The job with the desk's settings and its share of the orders, but not of the stock.

        Unlike `project`, it needs no other job to be planned.
        """
        if job_id not in self._ordered:
            project = self.settled(job_id)
            if portions := self.portions(job_id):
                orders = own_orders(job_id, project, portions)
                project = project.model_copy(update={"purchase_orders": orders})
            self._ordered[job_id] = project
        return self._ordered[job_id]

    def settled(self, job_id: str) -> Project:
        """The job with the desk's settings only."""
        settings, project = self.settings, self.jobs[job_id].project
        shares = self.jobs[job_id].link.shares
        fields: dict[str, Any] = {}
        if Topic.HISTORY in shares:
            fields |= {"ignored_rows": settings.ignored_rows, "assumption": settings.assumption}
            fields["history"] = with_recorded(settings.history, self.recorded)
        if Topic.CALENDAR in shares and settings.calendar:
            fields["calendar"] = settings.calendar
        if Topic.SUPPLIERS in shares:
            fields["suppliers"] = settings.suppliers
        if Topic.COSTS in shares and settings.costs:
            fields["order"] = project.order.model_copy(update=dict(settings.costs))
        return project.model_copy(update=fields) if fields else project

    def dates(self, job_id: str) -> Dates | None:
        """The job's kit date and calendar, or None until it has a due date."""
        if job_id not in self._dates:
            project = self.settled(job_id)
            order = project.order
            self._dates[job_id] = (
                Dates.of(order, project.calendar, self.today) if order.due_date else None
            )
        return self._dates[job_id]

    def closures(self, job_id: str, supplier: str) -> tuple[Closure, ...]:
        terms = self.settled(job_id).supplier_settings().get(name_key(supplier))
        return terms.closures if terms else ()

    def plan(self, job_id: str) -> Plan:
        return plan_of(self.project(job_id), self.today)

    def plan_if_any(self, job_id: str) -> Plan | None:
        """The job's plan, or None if it cannot be planned."""
        try:
            return self.plan(job_id)
        except InputError:
            return None

    def gain_over(self, before: "Desk") -> float:
        """What an edit of the desk is worth: the live jobs' expected profit, less that before."""
        return sum(
            new.expected_profit - old.expected_profit
            for job_id in before.live
            if (old := before.plan_if_any(job_id)) and (new := self.plan_if_any(job_id))
        )

    def stock_relied_on(self, job_id: str) -> list[float]:
        """The pieces of stock that the job's plan relies on, for each of its parts.

        A job that cannot be planned keeps all that it was offered.
        """
        if job_id not in self._relied:
            if plan := self.plan_if_any(job_id):
                self._relied[job_id] = remembered(plan, "stock", partial(stock_relied_on, plan))
            else:
                self._relied[job_id] = [part.on_hand for part in self.project(job_id).components]
        return self._relied[job_id]

    def with_job(self, job_id: str, **fields: Any) -> "Desk":
        return replace(self, jobs={**self.jobs, job_id: replace(self.jobs[job_id], **fields)})

    def with_settings(self, **fields: Any) -> "Desk":
        return replace(self, settings=self.settings.model_copy(update=fields))

    def _free_for(self, quote: Project) -> dict[int, float]:
        """The stock that no live job holds, by the position of each of a quote's parts.

        A part that is listed twice does not get the same pieces twice.
        """
        listed, left, shares = self.settings.stock, dict[str, float](), {}
        for row, part in enumerate(quote.components):
            key = name_key(part.part)
            if key in listed.rows or (part.on_hand and key in self.pools):
                free = self.pools[key].free if key in self.pools else listed.pieces(part.part)
                free = max(left.get(key, free), 0.0)
                shares[row] = free if key in listed.rows else min(free, part.on_hand)
                left[key] = free - shares[row]
        return shares

    def _relied_on(self, key: str, job_id: str) -> float:
        relied = self.stock_relied_on(job_id)
        return sum(relied[need.row] for need in self.needs(job_id)[key])

    def _kit_date(self, job_id: str) -> date:
        dates = self.dates(job_id)
        return dates.kit if dates else date.max


def with_on_hand(project: Project, pieces: Mapping[int, float]) -> Project:
    """The job with these pieces on hand, by the part's position."""
    parts = list(project.components)
    for row, on_hand in pieces.items():
        if parts[row].on_hand != on_hand:
            parts[row] = parts[row].model_copy(update={"on_hand": on_hand})
    return project.model_copy(update={"components": tuple(parts)})


def with_stock_of(project: Project, other: Project) -> Project:
    """The job with the pieces on hand that `other` has. Both must have the same parts."""
    return with_on_hand(project, dict(enumerate(part.on_hand for part in other.components)))
