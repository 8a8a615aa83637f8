"""Which job a line of the ERP's report is for, when the book does not have it yet."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta

from planner import wording
from planner.desk.book import Share
from planner.desk.desk import Desk
from planner.desk.resplitting import Row
from planner.desk.slips import far_promise
from planner.names import number_key
from planner.project.purchase_order import beyond

# By the row's number in the file, the job that the buyer gave it to, or one of these two.
Answers = Mapping[int, str]
NO_JOB, ALL_JOBS = "", "*"

# A complete line is taken to be other work's if it is this much older than the job's first order.
_RECENT = timedelta(days=30)
# So, probably, is a line for over this many times what the job has to order.
_MOST_OVER = 2


@dataclass(frozen=True, eq=False)
class Offer:
    """A row that the order book lacks, with the jobs that it may be for.

    Attributes:
        shares: Empty if no job uses the part, or if the buyer must choose among `jobs`.
        reason_to_ask: Why it should be taken only with the buyer's consent.
        optional: No job needs it.
    """

    row: Row
    jobs: tuple[str, ...] = ()
    shares: tuple[Share, ...] = ()
    reason_to_ask: str = ""
    optional: bool = False

    @property
    def title(self) -> str:
        row = self.row
        order = f"order {row.order_number}" if row.order_number else f"row {row.row}"
        line = f", line {row.line}" if row.line else ""
        return f"{order}{line} ({wording.plain(row.quantity, grouped=True)} {row.part})".replace(
            " )", ")"
        )


@dataclass
class _User:
    """A job that uses a part.

    Its plan has `to_order` pieces still to order, of which no row has yet covered `wanted`. A
    complete line from before `since` is too old to be its own, and `due` is its due date.
    """

    job_id: str
    part_id: str
    to_order: float
    wanted: float
    since: date
    due: date


def offers(desk: Desk, rows: list[Row], answers: Answers) -> list[Offer]:
    """An offer for each row. Rows that fit best come first, and use up what jobs have to order."""
    users = _users(desk, {number_key(row.part) for row in rows})

    def owners(row: Row) -> set[str]:
        orders = desk.book.numbered.get(number_key(row.order_number), ())
        return {job_id for order in orders for job_id in order.jobs}

    def misfit(row: Row) -> tuple[bool, bool, bool, float]:
        own = users.get(number_key(row.part), [])
        too_late = all((row.latest_promise or each.due) > each.due for each in own)
        sizes = (abs(math.log(row.quantity / (each.to_order or 1))) for each in own)
        return row.row not in answers, not owners(row), too_late, min(sizes, default=0.0)

    found = []
    for row in sorted(rows, key=misfit):
        recent = [x for x in users.get(number_key(row.part), []) if _is_current(row, x)]
        offer = _offer(row, recent, owners(row), answers.get(row.row))
        if offer.shares and not offer.reason_to_ask:
            offer = replace(offer, reason_to_ask=far_promise(row, None, desk.today))
        found.append(offer)
        for share in () if offer.reason_to_ask else offer.shares:
            user = next(x for x in recent if (x.job_id, x.part_id) == (share.job_id, share.part_id))
            user.wanted = beyond(user.wanted, share.pieces)
    return found


def _is_current(row: Row, user: _User) -> bool:
    """Whether a row can be for this job: it is open, or was received and is recent."""
    return row.is_open or (row.received > 0 and (row.first_day or date.max) >= user.since)


def _offer(row: Row, users: list[_User], owners: set[str], answer: str | None) -> Offer:
    """Decide whom a row is for. `owners` are the jobs that have other lines of its order."""
    # Of a job's several parts of one name, the one that is still to order.
    by_job = {each.job_id: each for each in sorted(users, key=lambda each: each.wanted > 0)}
    users = [each for each in users if by_job[each.job_id] is each]
    needy, pieces = [each for each in users if each.wanted], row.quantity
    numbered = [each for each in users if each.job_id in owners]
    options = [each for each in users if each in needy or each in numbered]
    jobs = tuple(each.job_id for each in options)

    def to(chosen: list[_User], reason_to_ask: str = "") -> Offer:
        shares, left = [], pieces
        for each in chosen:
            given = left if each is chosen[-1] else min(each.wanted, left)
            shares += [Share(job_id=each.job_id, part_id=each.part_id, pieces=given)] * bool(given)
            left = beyond(left, given)
        return Offer(
            row, jobs, tuple(shares), reason_to_ask, optional=bool(reason_to_ask and not needy)
        )

    if answer is not None:
        chosen = needy if answer == ALL_JOBS else [x for x in users if x.job_id == answer]
        return to(chosen) if chosen else Offer(row, jobs)
    if not options:
        return (
            to(users[:1], "no job needs it, so it is probably for other work")
            if users
            else Offer(row)
        )
    fitting = [each for each in needy if pieces <= _MOST_OVER * each.to_order]
    if numbered:
        # An order that one job has may have gained a line for another.
        fitting = [each for each in numbered if each.wanted] or ([] if needy else numbered[:1])
    exact = [each for each in fitting if math.isclose(each.wanted, pieces)]
    if len(exact) == 1:
        return to(exact)
    if len(fitting) == 1:
        rest = pieces - fitting[0].wanted
        if numbered or not any(each.wanted <= rest for each in needy if each is not fitting[0]):
            return to(fitting)
    if len(options) == 1:
        return to(options, "it is far more than the job needs, and may be for other work")
    return Offer(row, jobs)


def _users(desk: Desk, parts: set[str]) -> dict[str, list[_User]]:
    """The live jobs that use each of these parts, by the part's key, earliest kit date first."""
    users: dict[str, list[_User]] = {}
    for job_id in desk.live:
        project = desk.jobs[job_id].project
        rows = [row for row, x in enumerate(project.components) if number_key(x.part) in parts]
        if not rows:
            continue
        plan, due = desk.plan_if_any(job_id), project.order.due_date or date.max
        since = min([desk.today, *(x.order.ordered_on for x in desk.portions(job_id))]) - _RECENT
        for row in rows:
            part, pieces = project.components[row], plan.lines[row].to_order if plan else 0.0
            user = _User(job_id, part.id, pieces, pieces, since, due)
            users.setdefault(number_key(part.part), []).append(user)
    return users
