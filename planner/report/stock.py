"""Who gets the stock, as tables and sentences."""

import pandas as pd

from planner import wording
from planner.desk.desk import Desk
from planner.desk.pools import Pool
from planner.desk.reserving import Move


def stock_table(desk: Desk) -> pd.DataFrame:
    """The parts that live jobs use, those that are too few for all of them first."""
    pools = sorted(desk.pools.values(), key=lambda pool: (not pool.pieces, not pool.contested))
    source = {True: "Stock list", False: "A job's parts"}
    rows = [(x.part, x.pieces, _holders(desk, x), x.free, source[x.listed]) for x in pools]
    return pd.DataFrame(rows, columns=["Part", "In stock", "Goes to", "Free", "Count from"])


def share_table(desk: Desk, job_id: str) -> pd.DataFrame:
    """What one job gets, and who has the rest."""
    rows = [
        (pool.part, pool.pieces, pool.held(job_id), _holders(desk, pool, but=job_id), pool.free)
        for pool in desk.pools.values()
        if job_id in pool.claims and pool.pieces
    ]
    return pd.DataFrame(rows, columns=["Part", "In stock", "This job gets", "Other jobs", "Free"])


def spares_table(desk: Desk) -> pd.DataFrame:
    """The lines of the book with pieces that their own jobs do not need, and where those go."""
    rows = []
    for each in desk.allotment.lines.values():
        live = {job_id: x for job_id, x in each.portions.items() if job_id in desk.kit_dates}
        lent = {desk.name(job_id): x.pieces for job_id, x in live.items() if not x.own}
        free = each.here + each.due + sum(portion.spare for portion in live.values())
        if lent or free:
            owners = [desk.name(job_id) for job_id, portion in live.items() if portion.own]
            takers = "; ".join(f"{x}: {wording.plain(n, grouped=True)}" for x, n in lent.items())
            state = "On order" if each.line.still_due else "Here"
            bought_for = wording.listed(owners) or "A closed job"
            rows.append((each.line.part, each.order.number, state, bought_for, takers, free))
    return pd.DataFrame(rows, columns=["Part", "Order", "Where", "Bought for", "Goes to", "Free"])


def move_in_words(desk: Desk, move: Move) -> str:
    pieces = [f"{wording.plain(n, grouped=True)} {part}" for part, n in move.pieces.items()]
    gain = wording.money(move.gain, desk.jobs[move.job_id].project.currency)
    losers = wording.listed(list(map(desk.name, move.losers)))
    cost = f", after what it costs {losers}" if losers else ""
    return f"Giving {desk.name(move.job_id)} {wording.listed(pieces)} would earn {gain} more{cost}."


def _holders(desk: Desk, pool: Pool, but: str = "") -> str:
    return "; ".join(
        f"{desk.name(job_id)}: {wording.plain(pool.held(job_id), grouped=True)}"
        + (f" ({wording.plain(claim.reserved, grouped=True)} reserved)" if claim.reserved else "")
        for job_id, claim in pool.claims.items()
        if job_id != but and pool.held(job_id)
    )
