"""Changing the stock list and who gets it, and finding a better use for it."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from planner.advice.variations import trifle
from planner.desk.needs import pieces_for, pieces_received
from planner.desk.office import Office
from planner.desk.stock import Stock
from planner.errors import InputError
from planner.names import name_key
from planner.progress import Progress, unwatched
from planner.project.edit import changed
from planner.project.ordering import Place, order_lines, with_lines
from planner.project.purchase_order import DECIMALS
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


@dataclass(frozen=True)
class Spare:
    """Pieces that a job has received and does not need, with the lines that they came on."""

    job: str
    part: str
    lines: Mapping[Place, float]

    @property
    def pieces(self) -> float:
        return round(sum(self.lines.values()), DECIMALS)


def received_by_jobs(office: Office) -> dict[str, float]:
    """By the part's key. An ERP counts it as stock, whether or not the job draws on the list."""
    received: dict[str, float] = {}
    for job in office.live:
        if not office.entries[job].project.made_up:
            for _, _, line, _ in order_lines(office.entries[job].project):
                if line.kept:
                    received[name_key(line.part)] = received.get(name_key(line.part), 0) + line.kept
    return received


def received_among(office: Office, counts: Iterable[tuple[str, float]]) -> list[str]:
    """The parts of a stock list whose pieces may be those that jobs have received."""
    received = received_by_jobs(office)
    return [part for part, pieces in counts if pieces and name_key(part) in received]


def arrived_among_stock(before: Office, after: Office) -> list[str]:
    """The listed parts of which jobs have received more. A list from later on has those pieces."""
    was, rows = received_by_jobs(before), before.desk.stock.rows
    more = [key for key, pieces in received_by_jobs(after).items() if pieces > was.get(key, 0)]
    return [rows[key][0] for key in more if key in rows and rows[key][1]]


def with_list(office: Office, counts: Iterable[tuple[str, float]], *, has_receipts: bool) -> Office:
    """A new list in the old one's place. A job's part that it no longer names has run out."""
    received = received_by_jobs(office) if has_receipts else {}
    gone = Stock().counted((pool.part, 0) for pool in office.pools.values() if pool.listed)
    free = ((part, max(pieces - received.get(name_key(part), 0), 0)) for part, pieces in counts)
    return office.with_desk(stock=gone.counted(free))


def with_count(office: Office, part: str, pieces: float) -> Office:
    return office.with_desk(stock=office.desk.stock.counted([(part, pieces)]))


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
        for key, needs in office.entries[job].needs.items():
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


def spares(office: Office, job: str) -> list[Spare]:
    """Beyond the plan's quantity, or for a part that has left the bill."""
    plan = office.plan_if_any(job)
    if plan is None or not office.entries[job].draws_stock:
        return []
    needed = [pieces_for(line.component, plan.quantity) for line in plan.lines]
    found: dict[str, dict[Place, float]] = {}
    for place, _, line, row in order_lines(plan.project):
        used = 0.0 if row is None else min(line.kept, math.ceil(round(needed[row], 6)))
        if row is not None:
            needed[row] = max(needed[row] - used, 0)
        if line.kept > used:
            found.setdefault(line.part, {})[place] = round(line.kept - used, DECIMALS)
    return [Spare(job, part, lines) for part, lines in found.items()]


def with_released(office: Office, released: Iterable[Spare]) -> Office:
    """The pieces go on the stock list. The job that uses them is then the one that pays."""
    pools, counts = office.pools, dict[str, tuple[str, float]]()
    lines: dict[str, dict[Place, float]] = {}
    for spare in released:
        key = name_key(spare.part)
        shelf = pools[key].pieces if key in pools else office.desk.stock.pieces(spare.part)
        counts[key] = spare.part, (counts[key][1] if key in counts else shelf) + spare.pieces
        lines.setdefault(spare.job, {}).update(spare.lines)
    for job, pieces in lines.items():
        project = office.entries[job].project
        changes = {
            place: {"released": (line.released or 0) + pieces[place]}
            for place, _, line, _ in order_lines(project)
            if place in pieces
        }
        office = office.with_entry(job, project=with_lines(project, changes))
    return office.with_desk(stock=office.desk.stock.counted(counts.values()))
