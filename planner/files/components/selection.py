"""Rows that are listed but not bought: parts that are not fitted, alternates and charges."""

import numpy as np

from planner.arrays import Bools
from planner.files.cells.words import TICK, means_no, means_yes
from planner.files.columns.layout import heading_words, is_named
from planner.files.columns.matching import candidates
from planner.files.columns.reading import Reading
from planner.files.messages import quoted
from planner.files.tables.column import Column
from planner.files.tables.stray_rows import SECTIONS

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
    r"|reference only|instead of|alternative (to|for)|only (if|for|needed|required))($|[^\pL\d])"
    r"|(^|\()optional\b"
    r"|^(unpopulated|n\.c\.?|n/c|not (used|needed|required)|deleted|removed|spares?|or)$"
)
# These are doubtful in one field only. Elsewhere NC is a contact, and "In stock" is the seller's.
_DOUBTFUL_AS = {
    "part": "^nc$",
    "description": "^nc$",
    "supplier": r"^(owned|have|(in |own |from )?(stock|inventory)|on hand|existing"
    r"|existente|vorhanden|lager)$",
}
_CHARGE = (
    r"^((estimated )?shipping( (cost|fee|charges?|(and|&) handling))?|freight|postage|(sales )?tax"
    r"|vat|customs|duty|tariff|versand(kosten)?|mwst\.?):?$"
)


def leave_out_unbought(reading: Reading) -> None:
    _leave_out_not_fitted(reading)
    _leave_out_alternates(reading)
    charge = reading["part"].matches(_CHARGE) & ~reading["quoted_days"].filled
    reading.leave_out(charge, "A charge, not a part")


def warn_of_remarks(reading: Reading) -> None:
    """Words that may or may not take a row off the order are for the buyer to judge."""
    if _turned_down(reading, "not_fitted"):
        return
    rows, remarks = np.zeros(len(reading.kept), np.bool_), Column.empty(len(reading.kept))
    searches = [(column, _DOUBTFUL) for column in reading.table.columns]
    searches += [(reading[field], words) for field, words in _DOUBTFUL_AS.items()]
    for column, words in searches:
        if (found := column.matches(words) & ~column.matches("^http")).any():
            rows, remarks = rows | found, remarks.where(found, column)
    reading.warn(
        rows,
        "Parts with a remark such as {cell} are bought like the others ({rows}). Delete any that "
        "are not needed.",
        remarks,
    )


def _turned_down(reading: Reading, field: str) -> bool:
    return reading.options.columns.get(field, "") is None


def _columns_for(reading: Reading, field: str) -> list[Column]:
    """A file may have several, as KiCad has both "DNP" and "Exclude from BOM"."""
    if field in reading.options.columns:
        return [reading[field]]
    found = candidates(reading.table, reading.layout, reading.layout.field(field))
    reading.consulted |= {column.name for column in found}
    return [
        reading[field],
        *(column for column in found if column.name != reading.match.get(field)),
    ]


def _leave_out_not_fitted(reading: Reading) -> None:
    fitted = np.zeros(len(reading.kept), np.bool_)
    for column in _columns_for(reading, "not_fitted"):
        # A column that spells the mark out has other things to say too.
        named = is_named(column.name, reading.layout.field("not_fitted").clues)
        if named or not _spelt_out(reading, column).any():
            ticked = column.each(means_yes, np.bool_) & ~column.matches("^fit(ted)?$")
            reading.leave_out(ticked, "Marked as not fitted")
    for column in _columns_for(reading, "fitted"):
        noes = column.each(means_no, np.bool_) | _spelt_out(reading, column)
        reading.leave_out(noes, "Marked as not fitted")
        ticks = column.matches(f"^({TICK}|fit(ted)?|populated?)$")
        fitted |= ticks
        if ticks.any() and not noes.any():
            warning = f"Parts with a blank under {quoted(column.name)} are bought ({{rows}})."
            reading.warn(~column.filled & reading["part"].filled, warning)
    if _turned_down(reading, "not_fitted"):
        return
    marking = [c for c in reading.table.columns if (_spelt_out(reading, c) & reading.kept).any()]
    for column in marking:
        marked, where = _spelt_out(reading, column), quoted(column.name)
        # Columns for several variants each mark other rows.
        others = (~_spelt_out(reading, other) for other in marking if other is not column)
        reading.warn(
            marked & np.logical_or.reduce([fitted, *others]),
            f"Parts marked {{cell}} under {where} are left out, though another column has them "
            "as fitted ({rows}). To buy them, set the not-fitted mark to none.",
            column,
        )
        reading.leave_out(marked, "Marked as not fitted: {}", column)
        reading.match.setdefault("not_fitted", column.name)
        reading.consulted.add(column.name)


def _spelt_out(reading: Reading, column: Column) -> Bools:
    marked = column.matches(rf"^\W*({_DNP}){_GROUP}( \(.*\))?\W*$")
    beside = {reading.match.get(field) for field in ("part", "per_unit", "description")}
    if column.name in beside or heading_words(column.name) in _VALUE_HEADINGS:
        marked |= column.matches(_BESIDE)
    return marked


def _leave_out_alternates(reading: Reading) -> None:
    if _turned_down(reading, "alternate"):
        return
    column, names = reading["alternate"], reading["part"]
    # "Alternate for" names the first choice, and a part whose first choice is absent is bought.
    others = column.among([name.lower() for name in names.texts if name])
    others &= column.each(str.lower, np.object_) != names.each(str.lower, np.object_)
    ticked = column.matches(f"^({TICK})$")
    reading.leave_out(others | ticked, "An alternate for another part")
    reading.warn(
        column.each(means_yes, np.bool_),
        "An alternate for {cell}, which is not in the list, is bought ({rows}).",
        column,
    )
    for column in reading.table.columns:
        marked = column.matches(rf"^\W*({_ALTERNATE}){_GROUP}( ?\d)?\W*$")
        if column.name in (names.name, reading["description"].name, SECTIONS):
            marked |= column.matches(rf"^\(?({_ALTERNATE})[:)]|\(({_ALTERNATE})\)$")
        if (marked & reading.kept).any() and not marked.all():
            reading.leave_out(marked, "Marked as an alternate: {}", column)
            reading.consulted.add(column.name)
