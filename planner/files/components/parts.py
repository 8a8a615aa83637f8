"""Which rows are parts, what each is called and how many pieces it needs."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np

from planner.arrays import Bools, Floats
from planner.files.cells.words import ERROR, means_nothing
from planner.files.columns.layout import is_named
from planner.files.columns.matching import candidates, holds
from planner.files.columns.reading import Reading
from planner.files.columns.unread import LINK, unread_columns
from planner.files.columns.values import numbers, shortened, supplier_names, unreadable
from planner.files.components.layout import PRICE_LIST, is_part_number
from planner.files.components.stated import figures, is_money, numbers_rows
from planner.files.messages import quoted
from planner.files.tables.column import Column
from planner.files.tables.stray_rows import SECTIONS

STAND_IN = r"^(generic|custom|any|various|standard|std|misc\.?|see .*|[\W_]*(n/?a|none|tb[acd])?)$"
# Words after a price may say what it is for, as in "6 (pack of 10)", and then they must stay.
_PRICE_ASIDE = (
    r"(?i)^(\p{Sc}?[\d.,]+\p{Sc}?)"
    r"(?:[*+]| \(?(?:\+ |\p{Sc}|w/|with |incl|approx|or ).*| \(\pL{4,} [\pL ]+\))$"
)
_ASIDES = {
    "per_unit": ("quantity", r"^([\d.,]+)(?: ?\(| \pL{3}).*"),
    "unit_cost": ("price", _PRICE_ASIDE),
    "line_total": ("price", _PRICE_ASIDE),
}
_COUNT_IN_NAME = r"^([2-9]|\d\d) ?[x×] \pL|\((\d+ ?[x×]|[x×] ?\d+)\)|\pL [x×]([2-9]|\d\d)$"
# Fewer quantities than this often have a common factor by chance.
_MANY_ROWS = 6
_DOCUMENTS = re.compile(r"(?i)data.?sheet|doc|drawing|image|photo|picture|cad|model|stl|manuf|mfr")


def name_parts(reading: Reading) -> None:
    """Name a part from the next best column, if its own cell is blank or says only "Generic"."""
    names = reading["part"]
    blank = names.each(means_nothing, np.bool_) | names.matches(STAND_IN)
    field = reading.layout.field("part")
    others = [*candidates(reading.table, reading.layout, field), reading["description"]]
    others += [column for column in _wordy(reading) if column.filled.mean() > 0.5][:1]
    # A place on the board is the last resort.
    places = reading["designators"]
    for other in [*(column for column in others if column.name != places.name), places]:
        if blank.any() and holds(other, "name"):
            usable = blank & ~other.each(means_nothing, np.bool_)
            usable &= ~other.matches(f"{ERROR}|{STAND_IN}")
            reading.note(usable, f"Named from {quoted(other.name)}")
            names, blank = names.where(usable, other), blank & ~usable
    # Excel shows a long number as 1.23457E+12, and saves it so in a CSV file.
    reading.warn(
        names.matches(r"^\d[.,]\d+E\+\d\d$"),
        "A part number such as {cell} has lost digits in a spreadsheet ({rows}).",
        names,
    )
    reading.amend("part", shortened(names))


def adopt_names(reading: Reading) -> None:
    """Find the parts' names and numbers where the headings did not give them.

    With no heading for the parts, they go by their descriptions or by other varied words. Parts
    that go by names such as "Stepper motor" keep an unread column of part numbers to order by.
    """
    if reading.is_unset("part") and {"unit_cost", "line_total"} & reading.match.keys():
        varied = (c for c in _wordy(reading) if 2 * len(c.texts) > len(c))
        if "description" in reading:
            reading.match["part"] = reading.match.pop("description")
        elif column := next((c for c in varied if not c.matches(LINK).any()), None):
            reading.match["part"] = column.name
    names = reading["part"]
    has_numbers = is_part_number(names.name) or not reading.is_unset("supplier_part")
    if not has_numbers and names.matches(r"\pL \pL").mean() > 0.5:
        for column in unread_columns(reading):
            if is_part_number(column.name) and holds(column, "name"):
                is_prose = column.matches(r"\pL \pL").mean() > 0.5
                reading.match.setdefault(
                    "description" if is_prose else "supplier_part", column.name
                )


def _wordy(reading: Reading) -> Iterator[Column]:
    """The first few unread columns that hold words."""
    worded = (c for c in unread_columns(reading) if not holds(c, "number") and holds(c, "name"))
    return islice((column for column in worded if column.name != SECTIONS), 20)


def adopt_links(reading: Reading) -> None:
    """Read a column of links to shops as the suppliers, if no other column gives them."""
    for column in unread_columns(reading) if reading.is_unset("supplier") else ():
        if any(re.match(LINK, cell) for cell in column.sample[:20]):
            links = column.matches(LINK) & ~column.matches(r"\.(pdf|png|jpe?g)\b")
            if 2 * links.sum() > column.filled.sum() and not _DOCUMENTS.search(column.name):
                reading.match["supplier"] = column.name
                reading.amend("supplier", column.where(~links, Column.empty(len(column))))
                return


def suppliers(reading: Reading) -> Column:
    """Each row's supplier. Where a link stands for one, it is the link's site."""
    link = r"(?i)^[<(]?https?://(?:www\.)?([^/?#\s]+).*|^www\.([^/\s]+)/.*"
    return supplier_names(reading["supplier"].replaced(link, r"\1\2"))


def supplier_parts(reading: Reading) -> Column:
    """The supplier's numbers, which in some carts are the only names that the parts have."""
    column, field = reading["supplier_part"], reading.layout.field("supplier_part")
    if reading.is_unset(field.name) and is_named(reading["part"].name, field.clues):
        column = reading["part"]
    return shortened(column.respelled(["" if means_nothing(t) else t for t in column.texts]))


def drop_asides(reading: Reading) -> None:
    """Cut a figure such as "2 (one spare)" or "$30 with shipping" down to its first number."""
    for field, (noun, aside) in _ASIDES.items():
        column = reading[field]
        rows = column.matches(aside) & np.isnan(figures(column))
        if field == "unit_cost":  # A line total is the surer stand-in.
            rows &= ~reading["line_total"].filled
        if rows.any():
            reading.doubt(
                rows, f"A {noun} such as {{cell}} is read as its first number ({{rows}}).", column
            )
            reading.amend(field, column.where(rows, column.replaced(aside, r"\1")))


def quantities(reading: Reading, priced: Bools, for_setup: Bools) -> Floats:
    """Each row's pieces, as the file gives them. Rows that need none are left out.

    With no quantity, a row needs one piece if it is only a name, or `priced` in the file's sums.
    """
    unnamed = ~reading["part"].filled
    has_price = np.fmax(figures(reading["unit_cost"]), figures(reading["line_total"])) > 0
    (reading.warn if (unnamed & has_price & reading.kept).any() else reading.doubt)(
        unnamed & ~reading["per_unit"].matches("^0$"),
        "Rows that name no part are left out ({rows}).",
    )
    reading.leave_out(unnamed, "No part number or name")
    if reading.layout is PRICE_LIST:
        quantity = numbers(reading, reading["per_unit"], counts=True)
        return np.where(quantity > 0, quantity, 1)
    if "per_unit" not in reading:
        counts = designator_counts(reading)
        reading.note(counts == 0, "No quantity, so one piece")
        others = (c for c in unread_columns(reading) if holds(c, "number") and not is_money(c))
        if not all(numbers_rows(figures(column)) for column in others):
            warning = "No column is read as the quantity, so each part counts once ({rows})."
            reading.doubt(counts == 0, warning)
        reading.doubt(
            (counts == 0) & reading["part"].matches(_COUNT_IN_NAME),
            "A name such as {cell} gives a count, but the part is bought once ({rows}). If its "
            "price is for one piece, enter the quantity.",
            reading["part"],
        )
        return np.maximum(counts, 1)
    column = reading["per_unit"]
    quantity = numbers(reading, column) / np.where(column.matches("%$"), 100, 1)
    bare = np.isin(reading.table.rows, reading.table.bare)
    single = np.isnan(quantity) & (priced | bare | reading.insisted) & ~for_setup
    reading.note(single, "No quantity, so one piece")
    reading.doubt(
        single & ~bare & ~reading.insisted,
        "A row with no quantity is bought as one piece ({rows}). Leave it out if it is a fee.",
    )
    quantity = np.where(single, 1, np.where(for_setup & np.isnan(quantity), 0, quantity))
    reading.warn(
        column.matches(r"\p{Sc}") & (quantity > 0),
        "A quantity such as {cell} is an amount of money ({rows}). Check for a missing cell.",
        column,
    )
    merged = column.repeated
    goes_on = reading["part"].repeated | (
        reading["unit_cost"].repeated & reading["line_total"].repeated
    )
    reading.leave_out(merged & goes_on, "In a merged cell with the row above")
    reading.warn(
        merged, "One merged cell holds the quantity of several parts. Each gets all of it ({rows})."
    )
    reading.leave_out((quantity == 0) & ~for_setup, "The quantity is zero")
    reading.warn(
        reading["part"].filled & ~(quantity >= 0),
        "Parts without a usable quantity are left out ({rows}). Check that none is needed.",
    )
    reading.leave_out(unreadable(column, quantity), "The quantity is not a number: {}", column)
    reading.leave_out(np.isnan(quantity), "No quantity")
    reading.leave_out(quantity < 0, "The quantity is negative")
    return quantity


def count_merged_totals_once(reading: Reading) -> Bools:
    """Give a line total that spans several parts to the first, and return the others' rows."""
    prices, totals = reading["unit_cost"], reading["line_total"]
    included = totals.repeated & (prices.repeated | ~prices.filled)
    reading.note(included, "Included in the merged total above")
    reading.doubt(
        prices.repeated & ~included,
        "One merged cell holds the price of several parts. Each gets all of it ({rows}).",
    )
    for field in reading.match.keys() & {"unit_cost", "line_total"} if included.any() else ():
        reading.amend(field, reading[field].where(included, Column.of(["0"] * len(included))))
    return included


def warn_of_batch(reading: Reading, quantity: Floats) -> None:
    """Warn if the quantities look like those of a cart for several units.

    It has several pieces for each designator, or quantities with a common factor.
    """
    counts = designator_counts(reading)
    known = reading.kept & (counts > 0)
    ratios = Counter(quantity[known] / counts[known])
    ratio, rows = max(ratios.items(), key=lambda item: item[1], default=(1.0, 0))
    pieces, sign = quantity[reading.kept], "judging by the designators"
    if rows < max(3, known.sum() / 3):
        is_telling = len(pieces) >= _MANY_ROWS and not (pieces % 1).any()
        ratio = float(np.gcd.reduce(pieces.astype(np.int64))) if is_telling else 1.0
        sign = "as all are multiples of that"
    if ratio > 1 and ratio.is_integer():
        reading.warnings.append(
            f"The quantities look like those for {ratio:,.0f} units, {sign}. If so, set the number "
            "of units."
        )


def designator_counts(reading: Reading) -> Floats:
    return reading["designators"].each(lambda text: len(designators(text)), np.float64)


def designators(text: str) -> list[str]:
    """The designators in a cell such as "R1, R4-R6"."""
    found = []
    for entry in re.findall(r"[^,;\s]+", re.sub(r" ?- ?", "-", text)):
        if span := re.fullmatch(r"([A-Za-z]+)(\d{1,4})-\1?(\d{1,4})", entry):
            found += [f"{span[1]}{n}" for n in range(int(span[2]), int(span[3]) + 1)]
        elif re.search(r"\d", entry):
            found.append(entry)
    return found
