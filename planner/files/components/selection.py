"""Rows that are listed but not bought: parts that are not fitted, alternates and charges."""

from datetime import date

import numpy as np
import pandas as pd

from planner.arrays import Bools, Floats, Ints
from planner.files.cells.words import TICK, means_no, means_yes
from planner.files.columns.date_order import days_from
from planner.files.columns.layout import heading_words, is_named
from planner.files.columns.matching import candidates
from planner.files.columns.reading import Reading
from planner.files.components.parts import designators
from planner.files.messages import quoted
from planner.files.tables.column import Column, found_in, in_any, matching
from planner.files.tables.stray_rows import SECTIONS
from planner.files.tables.table import HEADING
from planner.names import name_key

_DNP = (
    r"dn[pfilm]"
    r"|(do ?not|don.?t|no)[-_ ]?(place|pop(ulate)?|fit|install|mount|load|stuff|buy|order)"
    r"|not[-_ ]?(fitted|populated|installed|placed|mounted|loaded|stuffed|assembled)|unfitted"
    r"|(nicht |un)bestück(t|en)|non mont[ée]e?|no montar|不贴|不焊|未実装"
)
_ALTERNATE = r"alt(ernat(e|ive))?s?|substitutes?|(second|2nd|alternat(e|ive)) sources?"
_GROUP = r"( (parts?|components?|items?))?"
# The mark may stand beside a value: "10k (DNP)". After a comma, it may be for only some of a group.
_BESIDE = rf"^dn[pfi][-_/: ]+\S*$|^dn[pfi] ?[-:] |([_/]|[^,] )dn[pfi]$|\(({_DNP})\)$| - ({_DNP})$"
_VALUE_HEADINGS = ("value", "val", "comment")
_DOUBTFUL = (
    rf"(^|[^\pL\d])({_DNP}|free.?issue|consigned|(customer|client).(supplied|furnished)"
    r"|already (have|own(ed)?)|re-?use from"
    r"|reference only|instead of|alternative (to|for)|option ?#?[2b])($|[^\pL\d])"
    r"|^(unpopulated|n\.c\.?|n/c|not (used|needed|required)|deleted|removed|spares?|or)$"
)
# The list's author may or may not mean such a part to be bought, and the list's total shows which.
_OPTIONAL = (
    r"(^|\()optional\b|\bonly (if|for|needed|required)\b|^(sub|(sub.?)?(assembly|assy)|phantom)$"
)
# These are doubtful in one field only. Elsewhere NC is a contact, and "In stock" is the seller's.
_DOUBTFUL_AS = {
    "part": r"^nc$|^alternat(e|ive) ",
    "description": "^nc$",
    "supplier": r"^(owned|have|(in |own |from )?(stock|inventory)|on hand|existing"
    r"|existente|vorhanden|lager)$",
}
_CHARGES = (
    r"shipping|freight|postage|p ?[&+] ?p|s ?& ?h|(sales )?tax(es)?|vat|gst|customs|tariffs?"
    r"|import dut(y|ies)|versand(kosten)?|porto|mwst|frais de port|livraison|tva|env[ií]o|frete|iva"
)
# A name that is only a charge, and perhaps whose it is.
_CHARGE = (
    rf"^\W*({_CHARGES}|ship|delivery|handling|duty|([^ ]+ ){{1,3}}(shipping|freight|postage))"
    r"( (cost|fee|charge)s?)?(\W*| ?[(:].*| (-|for|from) .*)$"
)
_NEAR_CHARGE = rf"\b({_CHARGES}|fees?|surcharge|delivery|coupon|discount)($|[^\w-]|-\D)"
_TOOL = (
    r"\b(soldering (iron|station|kit)|multimeter|(glue|heat) gun|screwdriver|pliers?|wrench"
    r"|tweezer|scissor|caliper|wire (stripper|cutter)|drill bit|tool)s?( set| kit)?($| ?[(,]| - )"
)
_FREIGHT = r"(\p{Sc}[\d.,]+|\d\p{Sc}) (for |of )?(\pL+ )?(shipping|freight|postage)"
_WITH_CHARGE = r"\b(with|(in|ex)cl\w*|free|plus)\b|w/"
_BY_CUSTOMER = (
    r"^((customer|client)[- ](supplie[ds]|furnished|provided)|(supplied|provided) by( the)? "
    r"(customer|client)|free.?issued?|consigned|beistellung)$"
)
_CUSTOMER = r"^(the )?(customer|client|kunde)$"


def leave_out_unbought(reading: Reading, today: date | None) -> Ints:
    """Leave out the parts that are not fitted, not in use today, or only alternates.

    Returns:
        For each alternate, the position of the row that it stands in for. Other rows have -1.
    """
    _leave_out_not_fitted(reading)
    _leave_out_invalid(reading, today)
    return _leave_out_alternates(reading)


def leave_out_charges(reading: Reading) -> None:
    """Leave out the rows for shipping, tax and the like."""
    reading.set_aside(_charges(reading, "part", _CHARGE), "A charge, not a part")


def _charges(reading: Reading, field: str, pattern: str) -> Bools:
    # "Board + shipping" is a part, and "Shipping + tax" is not.
    names = reading[field].replaced(r"(\w\w) ?(\+|&|\band\b).*", r"\1")
    is_part = reading["quoted_days"].filled | names.matches(_WITH_CHARGE)
    return np.asarray(names.matches(pattern) & ~is_part)


def customer_supplied(reading: Reading) -> Bools:
    """The parts that the customer supplies.

    They have a tick or the word Customer in their own column, or a mark such as Free issue in any.
    """
    if reading.is_refused("customer_supplied"):
        return np.zeros(len(reading.kept), np.bool_)
    column, marking = reading["customer_supplied"], matching(reading.table.columns, _BY_CUSTOMER)
    reading.consulted |= {each.name: "customer_supplied" for each in marking}
    theirs = column.matches(f"{_CUSTOMER}|^({TICK})$") | reading["supplier"].matches(_CUSTOMER)
    theirs |= in_any([column, *marking], _BY_CUSTOMER)
    ours = column.matches(r"^(us|we|own|self|internal|in.?house|supplier|vendor|buy|purchased?)$")
    reading.warn(
        column.each(means_yes, np.bool_) & ~theirs & ~ours,
        f"A part with {{cell}} under {quoted(column.name)} is bought ({{rows}}). If the customer "
        "supplies it, write Customer there.",
        column,
    )
    reading.note(theirs, "The customer supplies it")
    return theirs


def warn_of_remarks(reading: Reading, bought: Bools, totalled: Bools) -> None:
    """Warn of words such as "optional", which may or may not take a row off the order.

    An optional part or an assembly that is `totalled`, or counted in the file's own total, is
    meant to be bought, and only gets a note.
    """
    table = reading.table
    above = table.rows[:, None] - 1
    headings = table.skipped["row"][table.skipped["reason"] == HEADING].to_numpy()
    headings = np.intersect1d(headings, table.grid.rows[in_any(table.sheet_cells, r"\pL")])
    # A name alone among the parts heads those under it only if the first parts have a heading too.
    amid = headings[np.isin(headings - 1, table.rows) & np.isin(headings + 1, table.rows)]
    if (
        len(amid) == 1
        and headings.min() > table.rows[0]
        and reading.kept[(above == amid)[:, 0]].all()
    ):
        reading.warnings.append(
            f"Row {amid[0]} is taken for a heading, and left out. If it is a part, mark it as Read."
        )
    described = _charges(reading, "description", r"\b(shipping|freight|postage)\b")
    reading.warn(
        (_charges(reading, "part", _NEAR_CHARGE) | described) & ~reading.insisted,
        "A row such as {cell} is bought as a part ({rows}). Leave it out if it is a charge.",
        reading["part"],
    )
    sections = [column for column in table.columns if column.name == SECTIONS]
    tools = reading["part"].matches(_TOOL) | in_any([reading["part"], *sections], r"^tools\b")
    reading.warn(
        tools & ~reading.insisted,
        "A row such as {cell} is bought for every unit ({rows}). Leave it out if it is a tool.",
        reading["part"],
    )
    money = (reading["unit_cost"].name, reading["line_total"].name)
    has_freight, cells = found_in([c for c in table.columns if c.name not in money], _FREIGHT)
    reading.warn(
        has_freight,
        "A price may include freight, as {cell} suggests ({rows}). Every piece would then bear it.",
        cells,
    )
    if reading.is_refused("not_fitted"):
        return
    optional, remarks = found_in(table.columns, _OPTIONAL)
    reading.note(optional & totalled, "Bought, as the file's total counts it")
    remarks = remarks.where(totalled, Column.empty(len(totalled)))
    remarks = remarks.where(*found_in(table.columns, _DOUBTFUL))
    for field, words in _DOUBTFUL_AS.items():
        remarks = remarks.where(reading[field].matches(words), reading[field])
    reading.warn(
        remarks.filled & bought & ~reading.insisted,
        "Parts with a remark such as {cell} are bought like the others ({rows}). Leave out any "
        "that are not needed.",
        remarks,
    )


def _leave_out_invalid(reading: Reading, today: date | None) -> None:
    """Leave out the parts that are not in use today, and warn of prices that have expired."""
    for field in ("valid_from", "valid_to", "price_valid_to"):
        if today is None:
            reading.match.pop(field, None)
        elif field in reading:
            column = reading[field]
            ahead = days_from(reading, field, today)
            invalid = (ahead > 0 if field == "valid_from" else ahead < 0) & ~reading.insisted
            if field == "price_valid_to":
                reading.warn(invalid, "A price was valid only until {cell} ({rows}).", column)
                continue
            why = f"not in use today, by {quoted(column.name)}"
            reading.warn(invalid, f"Parts that are {why}, are left out ({{rows}}).")
            reading.set_aside(invalid, f"It is {why}")


def _columns_for(reading: Reading, field: str) -> list[Column]:
    """Every column that fits a field. KiCad has both "DNP" and "Exclude from BOM"."""
    if field in reading.options.columns:
        return [reading[field]]
    found = candidates(reading.table, reading.layout, reading.layout.field(field))
    reading.consulted |= {column.name: field for column in found}
    return [
        reading[field],
        *(column for column in found if column.name != reading.match.get(field)),
    ]


def fitted_shares(reading: Reading) -> Floats:
    """The share of each row's pieces that is fitted, where "DNP" names some of its designators."""
    shares = np.where(reading.insisted, 1, _share_unnamed(reading, reading["not_fitted"]))
    reading.note(shares < 1, "Only the designators that are fitted are bought")
    return shares


def _share_unnamed(reading: Reading, marks: Column) -> Floats:
    """The share of each row's designators that its mark does not name. It is 1 if all are named."""
    shares = np.ones(len(marks))
    for row in np.flatnonzero(marks.matches(r"\pL\d")).tolist():
        places = set(designators(reading["designators"][row]))
        if others := places - set(designators(marks[row])):
            shares[row] = len(others) / len(places)
    return shares


def _leave_out_not_fitted(reading: Reading) -> None:
    fitted = np.zeros(len(reading.kept), np.bool_)
    for column in _columns_for(reading, "not_fitted"):
        # A column that spells the mark out has other things to say too.
        named = is_named(column.name, reading.layout.field("not_fitted").clues)
        if named or not _spelt_out(reading, column).any():
            ticked = column.each(means_yes, np.bool_) & ~column.matches("^fit(ted)?$")
            ticked &= _share_unnamed(reading, column) == 1
            reading.set_aside(ticked, "Marked as not fitted")
    for column in _columns_for(reading, "fitted"):
        noes = column.each(means_no, np.bool_) | _spelt_out(reading, column)
        reading.set_aside(noes, "Marked as not fitted")
        ticks = column.matches(f"^({TICK}|fit(ted)?|populated?)$")
        fitted |= ticks
        if ticks.any() and not noes.any():
            warning = f"Parts with a blank under {quoted(column.name)} are bought too ({{rows}})."
            reading.warn(~column.filled & reading["part"].filled, warning)
    if reading.is_refused("not_fitted"):
        return
    suspects = matching(reading.table.columns, _DNP)
    marking = [c for c in suspects if (_spelt_out(reading, c) & reading.kept).any()]
    for column in marking:
        marked, where = _spelt_out(reading, column), quoted(column.name)
        # Columns for several variants each mark other rows.
        others = (~_spelt_out(reading, other) for other in marking if other is not column)
        reading.warn(
            marked & np.logical_or.reduce([fitted, *others]),
            f"Parts marked {{cell}} under {where} are left out, though another column has them "
            "as fitted ({rows}). Mark any that you need as Read.",
            column,
        )
        reading.set_aside(marked, "Marked as not fitted: {}", column)
        reading.consulted[column.name] = "not_fitted"


def _spelt_out(reading: Reading, column: Column) -> Bools:
    """The rows whose cell says DNP or the like in words, and not with a tick."""
    marked = column.matches(rf"^\W*({_DNP}){_GROUP}( \(.*\))?\W*$")
    beside = {reading.match.get(field) for field in ("part", "per_unit", "description")}
    if column.name in beside or heading_words(column.name) in _VALUE_HEADINGS:
        marked |= column.matches(_BESIDE)
    return marked


def _leave_out_alternates(reading: Reading) -> Ints:
    choices = np.full(len(reading.kept), -1)
    if reading.is_refused("alternate"):
        return choices
    before, column, names = reading.kept.copy(), reading["alternate"], reading["part"]
    keys, wanted = names.each(name_key, np.object_), column.each(name_key, np.object_)
    # "Alternate for" names the first choice, and a part whose first choice is absent is bought.
    others = np.isin(wanted, keys[names.filled]) & (wanted != keys)
    reading.set_aside(others | column.matches(f"^({TICK})$"), "An alternate for another part")
    reading.warn(
        column.each(means_yes, np.bool_) & ~reading.insisted,
        "A part is marked as an alternate for {cell}, which is not in the list, so it is bought "
        "({rows}).",
        column,
    )
    columns, apart = reading.table.columns, np.zeros(len(keys), np.bool_)
    for column in matching(columns, f"{_ALTERNATE}|other s"):
        marked = column.matches(rf"^\W*({_ALTERNATE}){_GROUP}( ?\d)?\W*$")
        if column.name in (names.name, reading["description"].name, SECTIONS):
            marked |= column.matches(rf"^\(?({_ALTERNATE})[:)]|\(({_ALTERNATE})\)$")
        if column.name == SECTIONS:
            apart = marked = marked | column.matches(
                rf"\b({_ALTERNATE}|other (sources|suppliers))\b"
            )
        if (marked & reading.kept).any() and not marked.all():
            reading.set_aside(marked, "Marked as an alternate: {}", column)
            reading.consulted[column.name] = "alternate"
    # A further offer for a part needs no quantity of its own, and right under it no name.
    terms = reading["supplier"].filled | reading["min_order"].filled
    again = ~names.filled | pd.Series(keys).duplicated().to_numpy()
    bare = ("per_unit" in reading) & ~reading["per_unit"].filled & reading["unit_cost"].filled
    reading.set_aside(bare & terms & again, "A further offer for a part above")
    firsts = np.flatnonzero(reading.kept)[::-1].tolist()
    ways = [np.where(others, wanted, keys)]
    ways += [reading[f].each(name_key, np.object_) for f in ("designators", "description")]
    known = [dict(zip(way[firsts], firsts, strict=True)) for way in (keys, *ways[1:])]
    above = np.maximum.accumulate(np.where(reading.kept, np.arange(len(keys)), -1))
    for row in np.flatnonzero(before & ~reading.kept):
        named = (rows.get(way[row]) for way, rows in zip(ways, known, strict=True) if way[row])
        choices[row] = next((n for n in named if n is not None), -1 if apart[row] else above[row])
    return choices
