"""Suppliers side by side: each has its own columns for a price, a minimum and a lead time."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from planner.arrays import Floats
from planner.files.columns.layout import Match, heading_key
from planner.files.columns.matching import match_columns
from planner.files.columns.reading import Reading
from planner.files.components import parts, terms
from planner.files.components.clues import DISTRIBUTORS
from planner.files.components.currencies import currencies_of
from planner.files.components.prices import unit_costs
from planner.files.components.stated import figures
from planner.files.components.tiers import price_tiers
from planner.limits import MAX_PRICE_BREAKS

# The fields that belong to one supplier, and never mix with another's.
TERMS = (
    *("supplier", "supplier_part", "unit_cost", "price_breaks"),
    *("min_order", "pack_size", "quoted_days", "supplier_stock"),
)
_OF_AN_OFFER = (*TERMS, "line_total", "currency", "price_unit", "time_unit")
_PRICES = ("unit_cost", "line_total")
_NUMBERED = re.compile(r"(\D+?)[ _#]*([1-9])((?:[ _]\D*)?)")
_SECOND = r"alt\.?|alternate|alternative|second|secondary|2nd|backup"


def side_by_side(reading: Reading) -> list[tuple[str, Match]]:
    """Find the offers that stand side by side, and match the reading to the other columns.

    Returns:
        Each offer's supplier, or "" if its headings name none, and its columns.
    """
    table, chosen = reading.table, reading.options.columns
    tiers = price_tiers(table)
    for run in tiers:
        if reading["unit_cost"].name in run and "unit_cost" not in chosen:
            reading.match["unit_cost"] = next(iter(run))
    breaks = {heading for run in tiers for heading in list(run)[1:]}
    offers, taken = [], set(breaks)
    for name, stems in _tagged(reading, tiers) if not reading.is_refused("other_sources") else ():
        own = [replace(table.column(heading), name=stem) for stem, heading in stems.items()]
        found = match_columns(replace(table, columns=own), reading.layout, {})
        found = {"supplier_part": found.get("part", "")} | found
        match = {field: stems[found[field]] for field in _OF_AN_OFFER if found.get(field)}
        if "supplier" in match or ("unit_cost" in match and (name or len(match) > 1)):
            offers.append((name, match))
            taken |= {*match.values(), *(stems.values() if name in table.groups.values() else ())}
    taken -= {chosen[field] for field in chosen if field not in _PRICES}
    rest = replace(table, columns=[c for c in table.columns if c.name not in taken])
    if not offers or not rest.columns:
        return []
    match = match_columns(rest, reading.layout, {})
    if "part" not in match or (len(offers) == 1 and "unit_cost" not in match):
        return []
    if "unit_cost" not in match:
        # The file's arithmetic is checked on the first offer's prices.
        first = next((each for _, each in offers if "unit_cost" in each), {})
        match = {field: first[field] for field in _PRICES if field in first} | match
    match = {field: heading for field, heading in match.items() if heading not in chosen.values()}
    match |= {field: reading.match.get(field, "") for field in chosen}
    reading.match = {field: heading for field, heading in match.items() if heading}
    # An offer that names no supplier cannot be kept, so its columns count as not read.
    unnamed = [each for name, each in offers[1:] if not name and "supplier" not in each]
    lost = {heading for each in unnamed for heading in each.values()}
    reading.consulted |= dict.fromkeys(taken - lost - breaks, "other_sources")
    return offers


def _tagged(reading: Reading, tiers: list[dict[str, float]]) -> list[tuple[str, dict[str, str]]]:
    """Groups of columns that share a title, a number or a word, such as "Price 2" and "MOQ 2".

    Returns:
        Each group's supplier or "", and its headings, keyed by the heading without that tag.
    """
    table, field_of = reading.table, reading.layout.field_of
    stems = {heading: re.sub(r" \(column \w+\)$", "", heading) for heading in table.headings}
    firsts, breaks = {next(iter(t)) for t in tiers}, {name for t in tiers for name in list(t)[1:]}
    stems = {heading: stem for heading, stem in stems.items() if heading not in breaks}
    counts, words = Counter(stems.values()), "|".join(_sellers_in_headings(reading))
    repeated = [h for h in stems if counts[stems[h]] > 1 and field_of(stems[h]) != "per_unit"]
    tags: dict[tuple[str, object], dict[str, str]] = defaultdict(dict)
    run, is_over = 0, False
    for heading, stem in stems.items():
        # Where headings repeat, each offer starts with the same one.
        run += bool(repeated) and stem == stems[repeated[0]]
        if title := table.groups.get(heading):
            tags[title, ""][stem] = heading
        elif run and not is_over and (counts[stem] > 1 or field_of(stem) in _OF_AN_OFFER):
            tags["", run][stem] = heading
        elif heading not in firsts and (number := _NUMBERED.fullmatch(heading)):
            tags["", number[2]][number[1] + number[3]] = heading
        elif word := re.fullmatch(rf"(?i)({_SECOND})[ _](.+)", heading):
            tags["", "second"][word[2]] = heading
        elif word := re.fullmatch(rf"({words})[ _](.+)", heading):
            tags[word[1], ""][word[2]] = heading
        is_over |= repeated[-1:] == [heading]
    if picked := reading.match.get("other_sources"):
        tags[picked, "picked"] = {"Unit price": picked}
    for title in set(table.groups.values()) - {""}:
        # The title over the quantities, or over the best price, is no supplier's.
        once = [field_of(stem) for stem in tags[title, ""] if counts[stem] == 1]
        if "per_unit" in once or len(once) == len(tags[title, ""]):
            del tags[title, ""]
    return [(name, own) for (name, _), own in tags.items()]


def _sellers_in_headings(reading: Reading) -> Iterator[str]:
    """A pattern for each supplier that a heading names, as "North price" does North.

    North must be a supplier in the file, a known distributor, or have a minimum or a lead time.
    """
    headings, layout = reading.table.headings, reading.layout
    sellers = {heading_key(name) for name in reading["supplier"].texts}
    for heading in headings:
        if priced := re.fullmatch(r"(?i)(.+?)[ _](unit[ _])?(price|cost)\b.*", heading):
            word = priced[1]
            beside = {layout.field_of(h[len(word) + 1 :]) for h in headings if h.startswith(word)}
            is_usual = layout.field("unit_cost").named_rank(heading) is not None
            is_known = heading_key(word) in sellers or re.fullmatch(DISTRIBUTORS, word.lower())
            if is_known or (beside & {"min_order", "quoted_days"} and not is_usual):
                yield re.escape(word)


def terms_of(reading: Reading, quantity: Floats) -> pd.DataFrame:
    """Each row's `TERMS`, its `currency`, and the `scale` from its quantity to its price's unit."""
    min_order, pack_size = terms.lot_sizes(reading)
    costs, scale = unit_costs(reading, pack_size)
    if "unit_cost" not in reading:
        costs = terms.line_totals(reading) / np.where(quantity > 0, quantity, np.nan)
    return pd.DataFrame(
        {
            "supplier": parts.suppliers(reading).series(),
            "supplier_part": parts.supplier_parts(reading).series(),
            "unit_cost": np.where(costs > terms.LARGEST_FIGURE, np.nan, costs),
            "price_breaks": _with_tiers(reading, terms.price_breaks(reading), pack_size),
            "min_order": min_order,
            "pack_size": pack_size,
            "quoted_days": terms.quoted_days(reading),
            "supplier_stock": terms.supplier_stock(reading),
            "currency": currencies_of(reading),
            "scale": scale,
        }
    )


def _with_tiers(reading: Reading, breaks: np.ndarray, pack_size: Floats) -> np.ndarray:
    """Each row's price `breaks`, with those in the columns beside its price."""
    own = reading["unit_cost"].name
    run = next((run for run in price_tiers(reading.table) if own in run), {})
    for heading, size in run.items():
        if size > run[own]:
            view = reading.with_match(reading.match | {"unit_cost": heading})
            costs = unit_costs(view, pack_size)[0]
            for row in np.flatnonzero(costs > 0):
                both = {size: float(costs[row]), **dict(breaks[row])}
                breaks[row] = tuple(sorted(both.items()))[:MAX_PRICE_BREAKS]
            reading.consulted[heading] = "price_breaks"
    return breaks


def sources_of(reading: Reading, offers: list[tuple[str, Match]], quantity: Floats) -> pd.DataFrame:
    """Each row's terms at the offer that it is bought at, with its other offers under `others`."""
    first = terms_of(reading, quantity)
    named, price = first["supplier"], first["unit_cost"].to_numpy()
    money = reading.match.get("unit_cost") or reading.match.get("line_total")
    if is_borrowed := any(money in match.values() for _, match in offers):
        price = figures(reading["line_total"]) / np.where(quantity > 0, quantity, np.nan)
    tables, merits = [], []
    for name, match in offers:
        if "unit_cost" not in reading and "line_total" not in match:
            match = {"line_total" if f == "unit_cost" else f: h for f, h in match.items()}
        shared = {f: h for f, h in reading.match.items() if f in ("per_unit", "unit", "currency")}
        view = reading.with_match(shared | match)
        table = terms_of(view, quantity)
        known = {*view.remarks, *reading.warnings}
        reading.warnings += [warning for warning in view.warnings if warning not in known]
        table["unit_cost"] = table["unit_cost"].where(table["unit_cost"] >= 0)
        if "supplier" not in match:
            table["supplier"] = next((n for n in named.unique() if _is_called(name, n)), name)
        priced, same = table["unit_cost"].notna(), named == table["supplier"]
        agrees = np.isclose(table["unit_cost"], price, 0.002)
        fits = priced if is_borrowed else agrees & (same | (named == ""))
        merits.append(fits * (1 + agrees + 2 * same))
        tables.append(table)
    best = np.argmax([np.full(len(first), 0.5), *merits], axis=0) - 1
    others: list[list[object]] = [[] for _ in range(len(first))]
    for number, table in enumerate(tables):
        said = table.notna() & (table != "") & table.map(lambda cell: cell != ())
        # Terms that stand in no offer's columns are those of the price beside them.
        keeps = not (is_borrowed and number)
        first = first.mask((said | (not keeps)).mul(best == number, axis=0), table)
        stands = (best != number) & said["supplier"]
        stands &= said["unit_cost"] | said["supplier_part"] | ("supplier" in offers[number][1])
        sources = table[stands].to_dict("records")
        for row, source in zip(np.flatnonzero(stands), sources, strict=True):
            others[row].append(source)
    return first.assign(others=pd.Series(others, dtype=object))


def _is_called(title: str, name: str) -> bool:
    """Whether "RS" in a cell is the "RS Components" of a title."""
    return bool(name and title and heading_key(title).startswith(heading_key(name) or "?"))
