"""Which job gets which pieces of the stock.

Reservations come first. Then, in the order of their kit dates, each job is planned with what is
left, and keeps what that plan relies on. A job that has ordered a part gets more of it, to spare
it the wait, only if no later job would have to buy instead.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from operator import sub

from planner.desk.model import Job
from planner.desk.needs import Needs
from planner.desk.stock import Stock
from planner.project.purchase_order import DECIMALS


@dataclass(frozen=True)
class Claim:
    """One job's claim on the stock of a part, in pieces.

    `unordered` and `unreceived` are as in `Need`, beyond the pieces reserved.
    """

    reserved: float
    unordered: float
    unreceived: float


@dataclass(frozen=True, eq=False)
class Pool:
    """The stock of one part, and how it is shared among the jobs.

    Attributes:
        listed: It is on the stock list. If not, it is what the jobs say is on hand.
        claims: By job, the one that needs it first in front.
        relied_on: Gives the pieces that a job's plan relies on. It is asked only if that matters.
    """

    part: str
    pieces: float
    listed: bool
    claims: Mapping[str, Claim]
    relied_on: Callable[[str], float]
    _offers: dict[str, float] = field(default_factory=dict)
    _left: list[float] = field(default_factory=list)
    _held: dict[str, float] = field(default_factory=dict)

    @cached_property
    def unreserved(self) -> float:
        return self.pieces - sum(claim.reserved for claim in self.claims.values())

    @cached_property
    def contested(self) -> bool:
        """Whether the jobs together could use more than there is."""
        return sum(claim.unreceived for claim in self.claims.values()) > self.unreserved

    def offered(self, job_id: str) -> float:
        """The pieces that the job is planned with."""
        if not self.contested:
            return self.claims[job_id].reserved + self.claims[job_id].unreceived
        while job_id not in self._offers:
            self._offer_to_next()
        return self._offers[job_id]

    def _offer_to_next(self) -> None:
        """Work out the next job's offer, from what the plan of the job before it has left."""
        queue, place = list(self.claims), len(self._offers)
        left = self._left[-1] if place else self.unreserved
        if place and self._offers[last := queue[place - 1]] > self.claims[last].reserved:
            left -= self.held(last) - self.claims[last].reserved
        claim, later = self.claims[queue[place]], self._unordered_after[place]
        more = min(left, max(claim.unordered, min(claim.unreceived, left - later)))
        self._offers[queue[place]] = round(claim.reserved + max(more, 0), DECIMALS)
        self._left.append(left)

    @cached_property
    def _unordered_after(self) -> list[float]:
        wants = [claim.unordered for claim in self.claims.values()]
        return list(accumulate(wants, sub, initial=sum(wants)))[1:]

    def held(self, job_id: str) -> float:
        """The pieces that the job holds, so that no other job gets them."""
        if job_id not in self._held:
            self._held[job_id] = max(self.claims[job_id].reserved, self.relied_on(job_id))
        return self._held[job_id]

    @property
    def free(self) -> float:
        return round(self.pieces - sum(map(self.held, self.claims)), DECIMALS) + 0.0


def pools_of(
    stock: Stock,
    queue: Mapping[str, Job],
    needs_of: Callable[[str], Needs],
    relied_on: Callable[[str], Callable[[str], float]],
) -> dict[str, Pool]:
    """A pool for each part that has stock, by the part's key, for the jobs in `queue`.

    `relied_on(key)` gives that pool's function of the same name.
    """
    stated: dict[str, dict[str, float]] = {}
    names = {}
    for job_id, job in queue.items():
        parts = job.project.components
        for key, needs in needs_of(job_id).items():
            on_hand = sum(parts[need.row].on_hand for need in needs)
            if on_hand or key in stock.rows:
                stated.setdefault(key, {})[job_id] = on_hand
                names[key] = parts[needs[0].row].part
    pools = {}
    for key, jobs in stated.items():
        listed = key in stock.rows
        pieces = left = stock.rows[key][1] if listed else _one_shelf(jobs, queue)
        claims = {}
        for job_id, on_hand in jobs.items():
            needs, most = needs_of(job_id)[key], pieces if listed else on_hand
            reserved = min(queue[job_id].link.reserved.get(key, 0.0), left, most)
            left = round(left - reserved, DECIMALS)
            wants = sum(need.unordered for need in needs), sum(need.unreceived for need in needs)
            claims[job_id] = Claim(
                reserved, *(max(min(want, most) - reserved, 0) for want in wants)
            )
        pools[key] = Pool(names[key], pieces, listed, claims, relied_on(key))
    return pools


def _one_shelf(stated: Mapping[str, float], jobs: Mapping[str, Job]) -> float:
    """The pieces of a part that is not on the stock list, from what each job says is on hand.

    Jobs are taken to mean the same pieces, so it is the largest number. Only downloaded shares of a
    shelf add up.
    """
    shares = sum(
        pieces for job_id, pieces in stated.items() if jobs[job_id].project.stock_is_shared
    )
    return max(shares, *stated.values())


def shares_of(job_id: str, all_needs: Needs, pools: Mapping[str, Pool]) -> dict[int, float]:
    """The job's pieces on hand, by the part's position.

    A part is left out, and so stays as it is, if only this job knows of its stock.
    """
    shares: dict[int, float] = {}
    for key, needs in all_needs.items():
        pool = pools.get(key)
        if pool is None or job_id not in pool.claims or not (pool.listed or len(pool.claims) > 1):
            continue
        left = pool.offered(job_id)
        wants = [(need.row, need.unordered) for need in needs]
        wants += [(need.row, need.unreceived - need.unordered) for need in needs]
        for row, want in [*wants, (needs[0].row, left)]:
            given = min(want, left)
            shares[row], left = round(shares.get(row, 0.0) + given, DECIMALS), left - given
    return shares
