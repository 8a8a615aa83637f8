"""Who gets the stock, as tables and sentences."""

import pandas as pd

from planner import wording
from planner.desk.office import Office
from planner.desk.pools import Pool
from planner.desk.reserving import Move


def stock_table(office: Office) -> pd.DataFrame:
    """The parts that live jobs use, those that are too few for all of them first."""
    pools = sorted(office.pools.values(), key=lambda pool: (not pool.pieces, not pool.contested))
    source = {True: "Stock list", False: "A job's parts"}
    rows = [(x.part, x.pieces, _holders(office, x), x.free, source[x.listed]) for x in pools]
    return pd.DataFrame(rows, columns=["Part", "In stock", "Goes to", "Free", "Count from"])


def share_table(office: Office, job: str) -> pd.DataFrame:
    """What one job gets, and who has the rest."""
    rows = [
        (pool.part, pool.pieces, pool.held(job), _holders(office, pool, but=job), pool.free)
        for pool in office.pools.values()
        if job in pool.claims and pool.pieces
    ]
    return pd.DataFrame(rows, columns=["Part", "In stock", "This job gets", "Other jobs", "Free"])


def spares_table(office: Office) -> pd.DataFrame:
    """The lines of the book with pieces that their own jobs do not need, and where those go."""
    rows = []
    for each in office.allotment.lines.values():
        live = {job: x for job, x in each.portions.items() if job in office.kit_dates}
        lent = {office.name(job): x.pieces for job, x in live.items() if not x.own}
        free = each.here + each.due + sum(portion.spare for portion in live.values())
        if lent or free:
            owners = [office.name(job) for job, portion in live.items() if portion.own]
            takers = "; ".join(f"{x}: {wording.plain(n, grouped=True)}" for x, n in lent.items())
            state = "On order" if each.line.still_due else "Here"
            bought_for = wording.listed(owners) or "A closed job"
            rows.append((each.line.part, each.order.number, state, bought_for, takers, free))
    return pd.DataFrame(rows, columns=["Part", "Order", "Where", "Bought for", "Goes to", "Free"])


def move_in_words(office: Office, move: Move) -> str:
    pieces = [f"{wording.plain(n, grouped=True)} {part}" for part, n in move.pieces.items()]
    gain = wording.money(move.gain, office.entries[move.job].project.currency)
    losers = wording.listed(list(map(office.name, move.losers)))
    cost = f", after what it costs {losers}" if losers else ""
    return f"Giving {office.name(move.job)} {wording.listed(pieces)} would earn {gain} more{cost}."


def _holders(office: Office, pool: Pool, but: str = "") -> str:
    return "; ".join(
        f"{office.name(job)}: {wording.plain(pool.held(job), grouped=True)}"
        + (f" ({wording.plain(claim.reserved, grouped=True)} reserved)" if claim.reserved else "")
        for job, claim in pool.claims.items()
        if job != but and pool.held(job)
    )
