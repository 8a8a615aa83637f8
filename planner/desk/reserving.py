"""Reserving stock for a job, and finding a better use for it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from planner.advice.advice import trifle
from planner.desk.desk import Desk
from planner.desk.needs import pieces_for, pieces_received
from planner.errors import InputError
from planner.names import name_key
from planner.progress import Progress, unwatched
from planner.project.edit import changed
from planner.wording import plain

# Each costs a plan for every job that it touches.
MOST_MOVES_TRIED = 10


@dataclass(frozen=True)
class Move:
    """A reservation that pays: `pieces`, by the part's name, for the job `job_id`.

    The `losers` get less stock, and all the jobs together gain `gain` in expected profit.
    """

    job_id: str
    pieces: Mapping[str, float]
    losers: list[str]
    gain: float


def with_reserved(desk: Desk, job_id: str, pieces: Mapping[str, float]) -> Desk:
    """The desk with pieces of stock reserved for a job, by the part's name. 0 frees them."""
    link = desk.jobs[job_id].link
    reserved = dict(link.reserved)
    for part, wanted in pieces.items():
        pool = desk.pools.get(name_key(part))
        if pool is None or job_id not in pool.claims:
            raise InputError(f"{desk.name(job_id)} takes no {part} from the stock list.")
        if wanted > (most := pool.unreserved + pool.claims[job_id].reserved):
            raise InputError(f"Only {plain(most, grouped=True)} of {part} can be reserved.")
        reserved[name_key(part)] = wanted
    kept = {key: wanted for key, wanted in reserved.items() if wanted}
    return desk.with_job(job_id, link=changed(link, reserved=kept))


def better_uses(desk: Desk, progress: Progress = unwatched) -> list[Move]:
    """The best reservation for each job that has one, the largest gain first.

    Each is priced by planning the jobs again.
    """
    moves: dict[str, Move] = {}
    candidates = _candidates(desk)[:MOST_MOVES_TRIED]
    for done, (job_id, pieces) in enumerate(candidates):
        progress(done / len(candidates))
        after, plan = with_reserved(desk, job_id, pieces), desk.plan(job_id)
        losers = [
            other
            for other in desk.live
            for pool in (desk.pools[name_key(part)] for part in pieces)
            if other in pool.claims
            and after.pools[name_key(pool.part)].held(other) < pool.held(other)
        ]
        currencies = {desk.jobs[each].project.currency for each in (job_id, *losers)}
        to_beat = trifle(plan) + (moves[job_id].gain if job_id in moves else 0)
        if len(currencies) == 1 and (gain := after.gain_over(desk)) >= to_beat:
            moves[job_id] = Move(job_id, pieces, list(dict.fromkeys(losers)), gain)
    return sorted(moves.values(), key=lambda move: -move.gain)


def _candidates(desk: Desk) -> list[tuple[str, dict[str, float]]]:
    """Reservations worth trying, the most money at risk first.

    Each part is tried alone. Since a kit waits for its last part, all of a job's are also tried
    together.
    """
    found: list[tuple[float, str, dict[str, float]]] = []
    for job_id in desk.live:
        if (plan := desk.plan_if_any(job_id)) is None:
            continue
        own = []
        for key, needs in desk.needs(job_id).items():
            pool = desk.pools.get(key)
            if pool is None or job_id not in pool.claims or not pool.contested:
                continue
            lines = [plan.lines[need.row] for need in needs]
            short = sum(
                pieces_for(x.component, plan.quantity, len(plan.releases)) - pieces_received(x)
                for x in lines
            )
            claim = pool.claims[job_id]
            pieces = min(math.ceil(round(short, 6)), claim.reserved + pool.unreserved)
            if min(pieces, claim.reserved + claim.unreceived) > pool.offered(job_id):
                own.append((sum(line.money_at_risk for line in lines), job_id, {pool.part: pieces}))
        found += own
        if len(own) > 1:
            together = {part: n for _, _, pieces in own for part, n in pieces.items()}
            found.append((sum(risk for risk, _, _ in own), job_id, together))
    return [(job_id, pieces) for _, job_id, pieces in sorted(found, key=lambda each: -each[0])]
