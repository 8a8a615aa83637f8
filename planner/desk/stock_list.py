"""Taking in a stock list or a count, so that no piece is both on the list and in the book.

An ERP's list counts every piece in the stores: also those received for a live job, which the book
has, and not those that have been picked for one, which the desk counts until that job is closed.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence

from planner.desk.book import BookLine
from planner.desk.desk import Desk
from planner.desk.needs import pieces_for
from planner.desk.orders import with_book_lines
from planner.desk.stock import Stock
from planner.files import StockList
from planner.names import name_key, number_key
from planner.project.edit import changed
from planner.project.purchase_order import beyond

Counts = Sequence[tuple[str, float]]


def counts_of(desk: Desk, found: StockList) -> Counts:
    """A stock list's rows, each as a part and its pieces.

    A part number that has lost its leading zeros gets them back from the job's part.
    """
    counts = list(found.stock.itertuples(index=False, name=None))
    ours = {part.part for job_id in desk.live for part in desk.jobs[job_id].project.components}
    exact, listed = set(map(name_key, ours)), {name_key(part) for part, _ in counts}
    unlisted: dict[str, set[str]] = {}
    for part in (part for part in ours if name_key(part) not in listed):
        unlisted.setdefault(number_key(part), set()).add(part)

    def spelt(part: str) -> str:
        alike = unlisted.get(number_key(part), set())
        return alike.pop() if len(alike) == 1 and name_key(part) not in exact else part

    return [(spelt(part), pieces) for part, pieces in counts]


def received_by_jobs(desk: Desk) -> dict[str, float]:
    """The pieces that have come on live jobs' lines and have not shipped, by the part's key."""
    received: dict[str, float] = {}
    for line, pieces in _in_the_stores(desk):
        if _is_for_a_live_job(desk, line):
            received[name_key(line.part)] = received.get(name_key(line.part), 0) + pieces
    return received


def received_among(desk: Desk, counts: Counts) -> list[str]:
    """The parts of a stock list whose pieces may be those that jobs have received."""
    received = received_by_jobs(desk)
    return [part for part, pieces in counts if pieces and name_key(part) in received]


def arrived_among_stock(before: Desk, after: Desk) -> list[str]:
    """The parts on the stock list of which an edit records more as received.

    A list that was made after they came counts those pieces already.
    """
    was, rows = received_by_jobs(before), before.settings.stock.rows
    more = [key for key, pieces in received_by_jobs(after).items() if pieces > was.get(key, 0)]
    return [rows[key][0] for key in more if key in rows and rows[key][1]]


def maybe_picked(desk: Desk, counts: Counts) -> dict[str, bool]:
    """The jobs whose kits may have left the stores, each with whether the list looks that way.

    It does if the kit is complete, and each of its parts has fallen by as much as the job holds,
    or if the last list was from after the picking.
    """
    listed, received = Stock().counted(counts), received_by_jobs(desk)

    def has_fallen(part: str, stock: float, here: float) -> bool:
        pool = desk.pools.get(name_key(part))
        before = (pool.pieces if pool else 0) + received.get(name_key(part), 0)
        return listed.pieces(part) <= beyond(before, stock + here)

    found = {}
    for job_id in desk.live:
        plan, held = desk.plan_if_any(job_id), list(_holdings(desk, job_id))
        begun = plan and (plan.complete or plan.dates.kit <= desk.today)
        if desk.jobs[job_id].link.picked:
            found[job_id] = True
        elif plan and begun and held and not plan.project.made_up:
            found[job_id] = plan.complete and all(has_fallen(*each) for each in held)
    return found


def with_list(
    desk: Desk, counts: Counts, *, has_receipts: bool, picked: Collection[str] = ()
) -> Desk:
    """The desk with a new stock list. A job's part that the list no longer names has run out.

    Args:
        has_receipts: It counts the pieces that live jobs have received.
        picked: The jobs whose pieces it no longer counts. They keep them, as reserved.
    """
    rows = {key: (pool.part, 0.0) for key, pool in desk.pools.items() if pool.listed}
    rows |= Stock().counted(counts).rows
    after = _with_spares_listed(desk, None)
    for job_id in (x for x in desk.live if desk.jobs[x].link.picked and x not in picked):
        after = after.with_job(job_id, link=changed(desk.jobs[job_id].link, picked=False))
    for job_id in picked:
        reserved = dict(desk.jobs[job_id].link.reserved)
        own = {(name_key(x.line.part)) for x in desk.portions(job_id) if x.own}
        for part, stock, here in _holdings(desk, job_id):
            key, borrowed = name_key(part), _borrowed_from_shipped_jobs(desk, job_id, part)
            missing = stock + (here if has_receipts and key in own else min(borrowed, here))
            rows[key] = part, rows.get(key, (part, 0.0))[1] + missing
            reserved |= {key: stock + borrowed} if stock + borrowed else {}
        link = changed(desk.jobs[job_id].link, reserved=reserved, picked=True)
        after = after.with_job(job_id, link=link)
    received = received_by_jobs(desk) if has_receipts else {}
    free = ((part, beyond(pieces, received.get(key, 0))) for key, (part, pieces) in rows.items())
    return after.with_settings(stock=Stock().counted(free))


def with_count(desk: Desk, part: str, pieces: float) -> Desk:
    """The desk with one part's stock counted.

    The count is of all that is free, so it includes the spares of jobs that have shipped.
    """
    stock = desk.settings.stock.counted([(part, pieces)])
    return _with_spares_listed(desk, name_key(part)).with_settings(stock=stock)


def _with_spares_listed(desk: Desk, only: str | None) -> Desk:
    """The desk with the spares of shipped jobs handed on to the stock list.

    It is for the part whose key is `only`, or for all.
    """
    changes = {
        line.id: {"released": (line.released or 0) + pieces}
        for line, pieces in _in_the_stores(desk)
        if only in (None, name_key(line.part)) and not _is_for_a_live_job(desk, line)
    }
    return with_book_lines(desk, changes)


def _in_the_stores(desk: Desk) -> Iterable[tuple[BookLine, float]]:
    """Each line that has pieces in the stores, with how many. The example's do not count."""
    made_up = {job_id for job_id, job in desk.jobs.items() if job.project.made_up}
    for each in desk.allotment.lines.values():
        shares = each.line.shares
        pieces = beyond(each.line.kept, sum(share.used or 0 for share in shares))
        if pieces and made_up.isdisjoint(share.job_id for share in shares):
            yield each.line, pieces


def _is_for_a_live_job(desk: Desk, line: BookLine) -> bool:
    return any(share.used is None and share.job_id in desk.kit_dates for share in line.shares)


def _borrowed_from_shipped_jobs(desk: Desk, job_id: str, part: str) -> float:
    return sum(
        each.here
        for each in desk.portions(job_id)
        if name_key(each.line.part) == name_key(part) and not _is_for_a_live_job(desk, each.line)
    )


def _holdings(desk: Desk, job_id: str) -> Iterator[tuple[str, float, float]]:
    """Each part that the job's kits take from the stores, with its pieces of stock and received."""
    if (plan := desk.plan_if_any(job_id)) is None:
        return
    parts, relied = plan.project.components, desk.stock_relied_on(job_id)
    here = dict.fromkeys(plan.project.parts(), 0.0)
    for portion in desk.portions(job_id):
        here[portion.part_id] = here.get(portion.part_id, 0) + portion.here
    for needs in desk.needs(job_id).values():
        own = [parts[need.row] for need in needs]
        stock = sum(relied[need.row] for need in needs) * desk.jobs[job_id].draws_stock
        came = sum(
            min(here[part.id], pieces_for(part, plan.quantity, len(plan.releases))) for part in own
        )
        if stock or came:
            yield own[0].part, stock, came
