"""Checking what was read against the file's own sums, which catches misreadings of any kind."""

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.files.columns.layout import heading_words
from planner.files.columns.reading import Reading
from planner.files.columns.unread import unread_columns
from planner.files.components.clues import BESIDE_COST, QUANTITY
from planner.files.components.evidence import with_spares
from planner.files.components.stated import (
    HALF_A_CENT,
    Stated,
    figures,
    is_scaled_up,
    label_columns,
    multiplies_to,
)
from planner.files.messages import rows_named
from planner.files.tables.column import in_any
from planner.files.tables.stray_rows import ANY_TOTAL
from planner.wording import price

# A line total may differ from quantity times price by rounding.
_LINE_TOLERANCE = 0.02
# A line total that is less than this share of it is no mere discount.
_PACKED = 0.7
_ALL = 0.999


def leave_out_sums(reading: Reading, stated: Stated) -> Bools:
    """Leave out the rows that are sums and not parts.

    Returns:
        The rows with a price and no quantity that are parts, by the file's sums or by their cells.
    """
    totals, prices = figures(reading["line_total"]), figures(reading["unit_cost"])
    counted = figures(reading["per_unit"])
    pieces = counted if "per_unit" in reading else 1
    own = np.where(np.isnan(totals), prices, totals)
    lines = np.where(stated.loose, np.nan, np.where(np.isnan(totals), prices * pieces, totals))
    nameless = stated.loose & ~reading["part"].filled
    sums = stated.loose & in_any(label_columns(reading), ANY_TOTAL)
    sums = (sums | (nameless & in_any(reading.table.columns, ANY_TOTAL))) & np.isnan(counted)
    sums |= nameless & (own >= 0) & ~reading["supplier"].filled
    for each in (lines, np.where(stated.loose, np.nan, own)):
        sums |= stated.loose & np.isin(reading.table.rows, stated.rows[stated.proof(each)[0]])
    reading.leave_out(sums, "A total")
    # Only tax, freight and further sums follow the last total.
    ends = stated.rows[stated.totals & (stated.at > np.flatnonzero(~stated.loose).max(initial=0))]
    ends = np.setdiff1d(ends, reading.table.rows[reading.kept & (own > 0)])
    below = reading.table.rows > ends.min(initial=2**62)
    reading.doubt(
        below & (own > 0),
        "Priced rows below the total are left out ({rows}). Mark any that is a part as Read.",
    )
    reading.leave_out(below, "Below the total")
    rest = stated.loose & reading.kept & (own > 0)
    is_summed = stated.share_proved(np.where(rest, own, lines)) > stated.share_proved(lines)
    # A sum has no supplier, nor both a price and a line total.
    return np.asarray(rest & (is_summed | (totals * prices > 0) | reading["supplier"].filled))


def check_lines(reading: Reading, costs: Floats, counts: list[Floats]) -> tuple[Floats, Bools]:
    """Compare each row's quantity times price with its line total, and warn where they differ.

    `counts` are each row's pieces, as the file gives them and multiplied through.

    Returns:
        The `costs` as the line totals correct them, and the rows whose totals they explain.
    """
    totals, pieces = _own_totals(reading, costs * counts[0]), counts[0]
    minimum, pack = (figures(reading[field]) for field in ("min_order", "pack_size"))
    others = (c for c in unread_columns(reading) if QUANTITY.search(heading_words(c.name)))
    ordered = [np.fmax(pieces, minimum), np.ceil(pieces / np.where(pack > 0, pack, 1)) * pack]
    ordered += [np.fmax(pieces, figures(column)) for column in list(others)[:10]]
    ordered += [pieces - figures(reading["on_hand"]), *with_spares(reading, pieces)]
    ways = counts + ordered
    agree = [multiplies_to(costs, count, totals, _LINE_TOLERANCE) for count in ways]
    known = reading.kept & (totals > 0) & (costs > 0) & (pieces > 0)
    lines = np.where(known, costs * pieces, np.nan)
    if is_scaled_up(lines, totals, 2 * _LINE_TOLERANCE):
        return costs, known
    exact = totals / np.where(pieces > 0, pieces, np.nan)
    # A sheet may show 0.093 as 0.09, and then its line total is the more exact.
    rounded = (totals > 0) & (costs == costs.round(2)) & (np.abs(exact - costs) < 0.01)
    rounded &= (np.abs(costs * pieces - totals) > HALF_A_CENT) & (totals != costs)
    ratio, apart = totals / lines, known & ~np.any(agree, axis=0) & ~rounded
    scaled = known.sum() > 1 and np.allclose(ratio[known], np.median(ratio[known]), 0.02)
    packed = apart & (ratio < _PACKED) & (pieces > 1) & (not scaled)
    # Among many rows that multiply rightly, the odd one is likelier a slip than a pack.
    packed &= 4 * packed.sum() >= (known & (pieces > 1)).sum()
    reading.doubt(
        packed,
        "The line total is less than quantity times price in {rows}, so the price is taken to be "
        "for a pack, and the line total is used.",
    )
    reading.warn(
        apart & ~packed,
        "Quantity times unit cost is far from the line total in {rows}. Check whether the price "
        "or the total is for a pack, or for several units.",
    )
    # A missing price is taken from its line total in the way that most other rows bear out.
    fill, votes = np.isnan(costs) & (totals > 0), (np.array(agree) & known).sum(axis=1)
    usual = ways[votes.argmax()]
    exact = np.where(fill & (usual > pieces), totals / np.fmax(usual, 1e-9), exact)
    reading.doubt(
        fill & ((minimum > usual) | (2 * votes.max() < known.sum())),
        "The price is worked out from the line total in {rows}, which may be for more pieces than "
        "the quantity. Check it.",
    )
    reading.note(packed, "Priced from its line total")
    costs = np.where(fill | packed | rounded, exact, costs)
    reading.warn(
        (totals == 0) & (costs > 0),
        "The line total is zero in {rows}, but there is a quantity and a price, so the part is "
        "bought. Leave it out if it is not needed.",
    )
    return costs, (known & ~apart) | fill | packed


def _own_totals(reading: Reading, lines: Floats) -> Floats:
    """The file's line totals, without any freight or earlier `lines` that they are seen to hold."""
    totals = figures(reading["line_total"])
    ways = [totals, *(totals - each for each in (np.nancumsum(lines) - lines, *_freight(reading)))]
    return max(ways, key=lambda way: (np.abs(way - lines) <= HALF_A_CENT).sum())


def _freight(reading: Reading) -> list[Floats]:
    """Each column of money that a total may count, though it is no part's price."""
    others = (c for c in unread_columns(reading) if BESIDE_COST.match(heading_words(c.name)))
    return [np.nan_to_num(figures(column)) for column in others]


def check_sum(
    reading: Reading, stated: Stated, ways: list[Floats], explained: Bools
) -> tuple[float, bool]:
    """Compare the sum of the lines with the file's own total, and warn if they differ.

    Returns:
        The file's own total or NaN, and whether it proves the first of the `ways` to cost a line.
    """
    proving = [ways[0], *(ways[0] + each for each in _freight(reading)[:2])]
    others = [*ways[1:], np.where(explained, figures(reading["line_total"]), ways[0])]
    ours = np.where(reading.kept, ways[0], np.nan)
    cost, values = float(np.nansum(ours)), stated.values
    # The file's total may well count freight, or parts that are not fitted.
    aside = ~reading.kept & ~np.isin(
        reading.table.rows, stated.rows[stated.proof(ours)[0] | stated.totals]
    )
    charges = np.fmax(figures(reading["line_total"]), figures(reading["unit_cost"]))
    charges = np.where(np.isnan(ways[0]), charges, ways[0])
    for way, lines in enumerate(proving + others):
        for extra in (np.nan, np.where(aside & ~stated.loose, charges, np.nan), charges * aside):
            each = np.where(reading.kept, lines, extra)
            fits, whole = stated.proof(each)[0], np.nansum(each)
            stray = stated.totals & ~fits & (values < whole)
            is_whole = fits & np.isclose(values, whole, 0.01, 0.5)
            if cost > 0 and stated.share_proved(each) > _ALL and (is_whole.any() or not any(stray)):
                _warn_of_extent(reading, each, stated.rows[fits], has_whole=is_whole.any())
                return float(values[is_whole][0] if is_whole.any() else whole), way < len(proving)
    # Under another label, a sum of money of about this size is probably the total too.
    likely = stated.totals | (stated.costs & (cost / 2 < values) & (values < 2 * cost))
    if not likely.any():
        return np.nan, False
    theirs = float(min(values[likely], key=lambda value: abs(value - cost)))
    reading.warnings.append(
        f"The rows that are read add up to {price(cost, '')}, but the file's own total is "
        f"{price(theirs, '')}. {_cause(reading, ours, cost - theirs)}"
    )
    return theirs, False


def _warn_of_extent(reading: Reading, lines: Floats, sums: Ints, *, has_whole: bool) -> None:
    """Warn where the `sums` add up the `lines`, but leave open which are to be bought."""
    if not has_whole:
        reading.warnings.append(
            f"Each of the file's totals ({rows_named(np.unique(sums))}) covers only some of its "
            "sections. All sections are bought. Leave out any that is another version, or extras."
        )
    marked = [row for row, why in reading.left_out.to_numpy() if why.startswith("Marked as")]
    if len(counted := np.intersect1d(marked, reading.table.rows[lines > 0])):
        reading.warnings.append(
            f"The file's total counts parts that are left out as not fitted or as alternates "
            f"({rows_named(counted)}). Mark any that you need as Read."
        )


def _cause(reading: Reading, lines: Floats, excess: float) -> str:
    """Advice on a total that is `excess` too low. It names the one run of rows that costs that."""
    if not len(priced := np.flatnonzero(lines > 0)):
        return "Choose the column that holds the prices, or check whether they are elsewhere."
    run = np.append(0, np.cumsum(lines[priced]))
    ends = np.searchsorted(run, run + excess - HALF_A_CENT).clip(max=len(priced))
    starts = np.flatnonzero(np.abs(run[ends] - run - excess) < HALF_A_CENT)
    if excess > 0 and len(starts) == 1:
        rows = reading.table.rows[priced[starts[0] : ends[starts[0]]]]
        return f"That total seems to leave out {rows_named(rows)}. Leave out what is not needed."
    return "Check whether either one misses a row, and whether the right columns are read."


def lines_confirm(reading: Reading, costs: Floats, explained: Bools) -> bool:
    """Whether every priced row has a line total that is its own quantity times its price."""
    priced = reading.kept & (costs > 0)
    return "unit_cost" in reading and priced.sum() > 2 and bool(explained[priced].all())
