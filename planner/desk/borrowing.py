"""Helping a late job with pieces that have come for another, which gets the late ones instead."""

from dataclasses import dataclass

from planner.advice.advice import most_priced, trifle
from planner.desk.book import BookLine, Share
from planner.desk.desk import Desk
from planner.desk.orders import with_book_lines
from planner.desk.portions import Portion
from planner.names import name_key
from planner.project.edit import changed
from planner.project.ordering import line_at
from planner.project.purchase_order import beyond

# A line that is less likely than this to be late is not worth another job's pieces.
_WORRYING = 0.5
# If less than this share of the job's gain is left over all jobs, the swap only moves the trouble.
_KEPT = 0.25


@dataclass(frozen=True)
class Exchange:
    """A trade of pieces of one part between a late job and the job `lender`.

    The late job gets `pieces` of the line whose id is `sooner`, and the lender as many of `later`.
    """

    part: str
    pieces: float
    lender: str
    sooner: str
    later: str


@dataclass(frozen=True)
class Swap:
    """Exchanges that together help one late job."""

    job_id: str
    exchanges: tuple[Exchange, ...]

    def edit(self, desk: Desk) -> Desk:
        for each in self.exchanges:
            lines = desk.book.line(each.sooner), desk.book.line(each.later)
            theirs, ours = lines[0].share(each.lender), lines[1].share(self.job_id)
            if not (theirs and ours):
                raise LookupError("the pieces are no longer those jobs'")
            shares = (
                _moved(lines[0], theirs, ours, each.pieces),
                _moved(lines[1], ours, theirs, each.pieces),
            )
            desk = with_book_lines(
                desk, {x.id: {"shares": own} for x, own in zip(lines, shares, strict=True)}
            )
        return desk


def best_swap(desk: Desk, job_id: str) -> tuple[Swap, float] | None:
    """The swap that helps this job most, with its gain over all jobs. None if none pays.

    Each part is tried alone. Since the kit waits for its last part, all are also tried together.
    """
    plan, found = desk.plan(job_id), []
    late = (x for x in plan.deliveries if x.supply.awaited and x.risk >= _WORRYING)
    offered = _offered(desk, job_id)
    for line in sorted(late, key=lambda each: -each.money_at_risk):
        own = desk.book.line(line_at(plan.project, line.place).id)
        for lender, portion in offered.pop(name_key(own.part), [])[:1]:
            ours, theirs = own.share(job_id), portion.line.share(lender)
            if ours and theirs and own.id != portion.line.id:
                pieces = min(line.pieces, ours.pieces, portion.here, theirs.pieces)
                found += [Exchange(own.part, pieces, lender, portion.line.id, own.id)] * (
                    pieces > 0
                )
    swaps = [Swap(job_id, (each,)) for each in found[: most_priced(plan) - 1]]
    swaps += [Swap(job_id, tuple(found))] * (len(found) > 1)
    paying = []
    for swap in swaps:
        after = swap.edit(desk)
        gain, own_gain = (
            after.gain_over(desk),
            after.plan(job_id).expected_profit - plan.expected_profit,
        )
        if gain >= max(trifle(plan), _KEPT * own_gain):
            paying.append((swap, gain))
    return max(paying, key=lambda pair: pair[1], default=None)


def _offered(desk: Desk, job_id: str) -> dict[str, list[tuple[str, Portion]]]:
    """By part, the pieces that have come for other jobs. The job that needs them last is first."""
    found: dict[str, list[tuple[str, Portion]]] = {}
    currency = desk.jobs[job_id].project.currency
    for other in reversed(desk.live) if desk.jobs[job_id].draws_stock else ():
        job = desk.jobs[other]
        if other != job_id and job.draws_stock and job.project.currency == currency:
            for portion in desk.portions(other):
                part = job.parts.get(portion.part_id)
                if portion.here and part and not part.customer_supplied:
                    found.setdefault(name_key(portion.line.part), []).append((other, portion))
    return found


def _moved(line: BookLine, giver: Share, taker: Share, pieces: float) -> list[Share]:
    """The line's shares, with these pieces of the giver's given to the taker's job."""
    had = line.share(taker.job_id) or changed(taker, pieces=0)
    others = [each for each in line.shares if each.job_id not in (giver.job_id, taker.job_id)]
    return [
        *others,
        changed(giver, pieces=beyond(giver.pieces, pieces)),
        changed(had, pieces=had.pieces + pieces),
    ]
