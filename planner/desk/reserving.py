"""Reserving stock for a job, and finding a better use for it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from planner.advice.variations import trifle
from planner.desk.needs import pieces_for, pieces_received
from planner.desk.office import Office
from planner.errors import InputError
from planner.names import name_key
from planner.progress import Progress, unwatched
from planner.project.edit import changed
from planner.wording import plain

# Each costs a plan for every job that it touches.
MOST_MOVES_TRIED = 10


@dataclass(frozen=True)
class Move:
    """Reserving these pieces, by the part's name, for `job` earns `gain` over all the jobs."""

    job: str
    pieces: Mapping[str, float]
    losers: list[str]
    gain: float


def with_reserved(office: Office, job: str, pieces: Mapping[str, float]) -> Office:
    """By the part's name. None at all ends a reservation."""
    link = office.entries[job].link
    reserved = dict(link.reserved)
    for part, wanted in pieces.items():
        pool = office.pools.get(name_key(part))
        if pool is None or job not in pool.claims:
            raise InputError(f"{office.name(job)} takes no {part} from the stock list.")
        if wanted > (most := pool.unreserved + pool.claims[job].reserved):
            raise InputError(f"Only {plain(most, grouped=True)} of {part} can be reserved.")
        reserved[name_key(part)] = wanted
    kept = {key: wanted for key, wanted in reserved.items() if wanted}
    return office.with_entry(job, link=changed(link, reserved=kept))


def better_uses(office: Office, progress: Progress = unwatched) -> list[Move]:
    """The best for each job, the most money first. Each is priced by planning the jobs again."""
    moves: dict[str, Move] = {}
    candidates = _candidates(office)[:MOST_MOVES_TRIED]
    for done, (job, pieces) in enumerate(candidates):
        progress(done / len(candidates))
        after, plan = with_reserved(office, job, pieces), office.plan(job)
        gains = {
            other: new.expected_profit - old.expected_profit
            for other in office.live
            if (old := office.plan_if_any(other)) and (new := after.plan_if_any(other))
        }
        losers = [
            other
            for other in office.live
            for pool in (office.pools[name_key(part)] for part in pieces)
            if other in pool.claims
            and after.pools[name_key(pool.part)].held(other) < pool.held(other)
        ]
        currencies = {office.entries[each].project.currency for each in (job, *losers)}
        to_beat = trifle(plan) + (moves[job].gain if job in moves else 0)
        if len(currencies) == 1 and (gain := sum(gains.values())) >= to_beat:
            moves[job] = Move(job, pieces, list(dict.fromkeys(losers)), gain)
    return sorted(moves.values(), key=lambda move: -move.gain)


def _candidates(office: Office) -> list[tuple[str, dict[str, float]]]:
    """Each part alone and, as a kit waits for its last, all of a job's. The riskiest first."""
    found: list[tuple[float, str, dict[str, float]]] = []
    for job in office.live:
        if (plan := office.plan_if_any(job)) is None:
            continue
        own = []
        for key, needs in office.needs(job).items():
            pool = office.pools.get(key)
            if pool is None or job not in pool.claims or not pool.contested:
                continue
            lines = [plan.lines[need.row] for need in needs]
            short = sum(pieces_for(x.component, plan.quantity) - pieces_received(x) for x in lines)
            claim = pool.claims[job]
            pieces = min(math.ceil(round(short, 6)), claim.reserved + pool.unreserved)
            if min(pieces, claim.reserved + claim.unreceived) > pool.offered(job):
                own.append((sum(line.money_at_risk for line in lines), job, {pool.part: pieces}))
        found += own
        if len(own) > 1:
            together = {part: n for _, _, pieces in own for part, n in pieces.items()}
            found.append((sum(risk for risk, _, _ in own), job, together))
    return [(job, pieces) for _, job, pieces in sorted(found, key=lambda each: -each[0])]
