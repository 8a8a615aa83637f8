"""Comparing the order book with the ERP's report of open orders, and taking its differences."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from planner import wording
from planner.desk.book import BookLine, BookOrder, new_id
from planner.desk.desk import Desk
from planner.desk.line_tables import our_table, their_table
from planner.desk.missing import missing_lines
from planner.desk.new_lines import Answers, Offer, offers
from planner.desk.order_dates import NewDate, event_days, new_dates
from planner.desk.orders import with_stock_corrected
from planner.desk.resplitting import Row, agreed, new_line
from planner.desk.slips import fault_of, likely_slip, repeated_rows, title_of, too_early
from planner.errors import InputError
from planner.files import OrderLines, near_matches, same_currency
from planner.names import name_key, number_key
from planner.planning.placing import with_plan_noted
from planner.project.edit import build, changed
from planner.project.reconciling import OPEN_ORDERS, UNMATCHED, reconcile

# Giving a line to one job can settle whose the next is.
_MOST_ROUNDS = 5


@dataclass(frozen=True, eq=False)
class Difference:
    """One thing on which the ERP's report and the order book differ: a part on an order.

    Attributes:
        number, supplier, ordered_on: The order that `new` is on.
        old, new: The book's lines, and what would take their place. With no `old`, the line is new.
        reason_to_ask: Why the buyer must decide. Without one, it is taken.
        optional: It is a line that no job needs, so leaving it out is no decision.
        only_date: Just the order's date differs. `old` and `new` are then its first line.
    """

    number: str
    supplier: str
    ordered_on: date
    old: tuple[BookLine, ...]
    new: tuple[BookLine, ...]
    reason_to_ask: str = ""
    optional: bool = False
    only_date: bool = False

    @property
    def subject(self) -> tuple[str, bool]:
        """Equal for two differences of which only one can be taken. The later one stands."""
        return (self.old or self.new)[0].id, self.only_date

    @property
    def title(self) -> str:
        order = BookOrder.model_construct(**self.heading, lines=self.new)
        if self.only_date:
            return order.title
        return order.line_title(0) if len(self.new) == 1 else f"{order.title} ({self.new[0].part})"

    @property
    def heading(self) -> dict[str, Any]:
        """The order's own fields, without its lines."""
        return {"number": self.number, "supplier": self.supplier, "ordered_on": self.ordered_on}

    @property
    def lines(self) -> int:
        """How many order lines it changes."""
        return sum(line not in self.old for line in self.new) or len(self.new)


@dataclass
class Comparison:
    """How a report of open orders differs from the order book.

    Attributes:
        differences: Some lines have two: what is sure, and then that with what is in question.
        questions: New lines that could be for more than one job. An answered one stays here.
        faults: Rows that cannot be right, and are left out.
        notes: What else the buyer should know.
        unchanged: How many rows agree with the book.
    """

    differences: list[Difference] = field(default_factory=list)
    questions: list[Offer] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unchanged: int = 0

    @property
    def sure(self) -> list[Difference]:
        """The differences that are taken without asking."""
        return [each for each in self.differences if not each.reason_to_ask]

    def add(self, difference: Difference) -> bool:
        """Add a difference or, if its order would be invalid, a fault. Gives True for the first."""
        try:
            build(
                BookOrder,
                {**difference.heading, "id": "", "lines": list(map(dict, difference.new))},
            )
        except InputError as error:
            self.faults.append(f"In the file, {error}.")
            return False
        self.differences.append(difference)
        return True


def compare(desk: Desk, report: OrderLines, answers: Answers | None = None) -> Comparison:
    """Find every difference between a report of open orders and the order book.

    `answers` says which job a new line is for. Once the sure differences are taken, comparing again
    finds no more of them.
    """
    found, rows = Comparison(), _rows(desk, report)
    ours = [(each.order, each.line) for each in desk.allotment.lines.values()]
    matching = reconcile(our_table(ours, report.only_rests), their_table(rows), OPEN_ORDERS)
    groups: dict[int, tuple[list[int], list[int]]] = {}
    for position, group in enumerate(matching.new_groups.tolist()):
        groups.setdefault(group, ([], []))[0].append(position)
    for position, group in enumerate(matching.old_groups.tolist()):
        if group != UNMATCHED:
            groups[group][1].append(position)
    strangers: list[Row] = []
    for theirs, own in groups.values():
        partners = matching.partners[theirs].tolist()
        pairs = [
            (rows[row], None if at == UNMATCHED else ours[at][1])
            for row, at in zip(theirs, partners, strict=True)
        ]
        if len(pairs) > 1 and (again := {row.row: row for row in repeated_rows(pairs)}):
            pairs = [(row, line) for row, line in pairs if row.row not in again]
            found.notes += [
                f"Row {at} repeats {title_of(row)}, and is left out." for at, row in again.items()
            ]
        if own:
            rest = [ours[at][1] for at in sorted(set(own) - set(partners))]
            strangers += _compare_lines(found, desk, report, ours[own[0]][0], pairs, rest)
        else:
            for row, _ in pairs:
                if fault := fault_of(row):
                    found.faults.append(fault)
                else:
                    strangers.append(row)
    unlisted = [
        (order, line)
        for (order, line), group in zip(ours, matching.old_groups.tolist(), strict=True)
        if group == UNMATCHED and line.still_due and not _is_made_up(desk, line)
    ]
    for order, line, came, reason in missing_lines(desk, unlisted):
        heading = order.number, order.supplier, order.ordered_on
        found.add(Difference(*heading, (line,), (came,), reason))
    paired = [
        (rows[n], *ours[int(at)]) for n, at in enumerate(matching.partners) if at != UNMATCHED
    ]
    _compare_dates(found, new_dates(rows, paired, desk.today))
    _offer_new_lines(found, desk, report, strangers, answers or {})
    return found


def _compare_dates(found: Comparison, dates: Iterable[NewDate]) -> None:
    """Add a difference for each order date that can be taken, and a note on the others."""
    kept = []
    for order, day, possible, reason_to_ask in dates:
        if possible:
            heading, first = (order.number, order.supplier, day), order.lines[:1]
            found.add(Difference(*heading, first, first, reason_to_ask, only_date=True))
        else:
            kept.append(f"{order.title} ({wording.day(day)})")
    if kept:
        found.notes.append(
            f"The file has a later order date for {wording.listed(kept, 5)}. Yours is kept, as "
            "a line, a promise or a receipt may be from before that."
        )


def with_differences(desk: Desk, taken: Iterable[Difference]) -> Desk:
    """The desk with these differences taken into its order book.

    Lines that the ERP has under another number move to that order. An order that is left empty
    goes.
    """
    book, ids = desk.book, dict[object, str]()
    orders: dict[str, BookOrder] = {}
    lines: dict[str, dict[str, BookLine | None]] = {}

    def opened(order: BookOrder) -> dict[str, BookLine | None]:
        if order.id not in orders:
            orders[order.id], lines[order.id] = order, {line.id: line for line in order.lines}
        return lines[order.id]

    chosen = {each.subject: each for each in taken}
    dates = {book.order_of[x.old[0].id].id: x.ordered_on for x in chosen.values() if x.only_date}
    for each in chosen.values():
        if each.only_date:
            opened(book.order_of[each.old[0].id])
            continue
        sources = [book.order_of[line.id] for line in each.old]
        target = _order_for(desk, each, sources, ids, orders)
        for source, line in zip(sources, each.old, strict=True):
            opened(source)[line.id] = None
        own = opened(target)
        for line in each.new:  # One that is new to the order comes last.
            own[line.id] = line
        costs = {job_id: cost for source in sources for job_id, cost in source.costs.items()}
        fields = {"ordered_on": min(orders[target.id].ordered_on, each.ordered_on)}
        orders[target.id] = orders[target.id].model_copy(
            update={**fields, "costs": costs | orders[target.id].costs}
        )
    changes: dict[str, BookOrder | None] = {}
    for key, order in orders.items():
        kept = list(filter(None, lines[key].values()))
        day = min([dates[key], *event_days(kept)]) if key in dates else order.ordered_on
        changes[key] = changed(order, ordered_on=day, lines=kept) if kept else None
    after = with_stock_corrected(replace(desk, book=book.with_orders(changes)), changes)
    for job_id in {
        x.job_id for each in chosen.values() if not each.old for x in each.new[0].shares
    }:
        if plan := desk.plan_if_any(job_id):
            after = after.with_job(
                job_id, project=with_plan_noted(after.jobs[job_id].project, plan)
            )
    return after


def _order_for(
    desk: Desk,
    difference: Difference,
    sources: list[BookOrder],
    ids: dict[object, str],
    made: Mapping[str, BookOrder],
) -> BookOrder:
    """The book's order for these lines, or a new one. `ids` remembers the new ones."""
    number, supplier = number_key(difference.number), name_key(difference.supplier)
    known = [*sources, *desk.book.numbered.get(number, ())]
    known = [
        x for x in known if number_key(x.number) == number and not x.is_in_the_bin(desk.kit_dates)
    ]
    if known:
        return min(known, key=lambda x: x not in sources and name_key(x.supplier) != supplier)
    if (key := number or (supplier, difference.ordered_on)) not in ids:
        ids[key] = new_id(key, desk.book.orders, made)
    jobs = [x.job_id for x in difference.new[0].shares if x.job_id in desk.jobs]
    currency = desk.jobs[jobs[0]].project.currency if jobs else ""
    return BookOrder.model_construct(
        **difference.heading,
        id=ids[key],
        currency=sources[0].currency if sources else currency,
        lines=(),
    )


def _compare_lines(
    found: Comparison,
    desk: Desk,
    report: OrderLines,
    order: BookOrder,
    pairs: list[tuple[Row, BookLine | None]],
    unpaired: list[BookLine],
) -> list[Row]:
    """Add the differences on one order and part. Gives the rows that are new lines."""
    if faults := [fault for row, line in pairs if (fault := fault_of(row, order, line))]:
        found.faults += faults
        return []
    pairs = [(_in_currency(row, report, order.currency), line) for row, line in pairs]
    rows, old = [row for row, _ in pairs], (*(line for _, line in pairs if line), *unpaired)
    result, strangers = agreed(pairs, unpaired, report.only_rests, desk.kit_dates, desk.today)
    for row, line in pairs:
        if line and row.part and number_key(row.part) != number_key(line.part):
            found.notes.append(
                f"Line {row.line} of {order.title} is {line.part} here and {row.part} in the file. "
                "It is taken to be the same line."
            )
    same = not rows[0].order_number or number_key(rows[0].order_number) == number_key(order.number)
    days = [day for row in rows if (day := row.first_day)]
    days += [order.ordered_on] if same or not rows[0].ordered_on else []
    days += event_days(old)
    number = order.number if same else rows[0].order_number
    heading = number, order.supplier or rows[0].supplier, min(days)
    reasons_to_ask, sure = list(result.reasons_to_ask), tuple(result.lines)
    ours, theirs = (sum(x.quantity for x in lines) for lines in (old, result.trusting))
    slip = likely_slip(pairs, desk.today)
    if tuple(result.trusting) != old:
        slip = slip or too_early(min(days), order)
    if not order.number and rows[0].order_number and not math.isclose(ours, theirs):
        slip = slip or "it has no number here, and another quantity, so it may be another order"
    if slip:
        reasons_to_ask.insert(0, slip)
        sure, same = old, True
    differs = not same or sorted(sure, key=_line_id) != sorted(old, key=_line_id)
    if differs and not found.add(Difference(*heading, old, sure)):
        return strangers
    if reasons_to_ask:
        found.add(Difference(*heading, old, tuple(result.trusting), reasons_to_ask[0]))
    changing = set(map(_line_id, old)) - {x.id for x in result.trusting if x in old and same}
    found.unchanged += sum(bool(line and line.id not in changing) for _, line in pairs)
    return strangers


def _offer_new_lines(
    found: Comparison, desk: Desk, report: OrderLines, rows: list[Row], answers: Answers
) -> None:
    """Add each row that the order book lacks: as a new line, as a question or as a note."""

    def add(offer: Offer, reason_to_ask: str = "") -> None:
        first = after.jobs[offer.shares[0].job_id]
        part, row = first.parts[offer.shares[0].part_id], offer.row
        row = _in_currency(row, report, first.project.currency)
        line = new_line(row, offer.shares, part, desk.today, desk.book.order_of, taken)
        taken.add(line.id)
        heading = row.order_number, row.supplier or part.supplier, row.first_day or desk.today
        heading = *heading[:2], min(heading[2], desk.today)
        found.add(Difference(*heading, (), (line,), reason_to_ask, offer.optional))

    taken: set[str] = set()
    left: list[Offer] = []
    for turn in range(_MOST_ROUNDS if rows else 0):
        after = with_differences(desk, found.sure)
        left = offers(after, rows, answers)
        found.questions += [each for each in left if each.row.row in answers and not turn]
        sure = [each for each in left if each.shares and not each.reason_to_ask]
        for offer in sure:
            add(offer)
        left = [each for each in left if each not in sure]
        rows = [each.row for each in left]
        if not sure:
            break
    unknown = []
    for offer in left:
        if offer.shares:
            add(offer, offer.reason_to_ask)
        elif offer.jobs and offer.row.row not in answers:
            found.questions.append(offer)
        elif not offer.jobs and offer.row.is_open:
            unknown.append(offer.title)
    found.questions.sort(key=lambda offer: offer.row.row)
    if unknown:
        found.notes.append(f"Left out, as no live job uses the part: {wording.listed(unknown, 5)}.")


def _line_id(line: BookLine) -> str:
    return line.id


def _is_made_up(desk: Desk, line: BookLine) -> bool:
    jobs = (desk.jobs.get(share.job_id) for share in line.shares)
    return any(job and job.project.made_up for job in jobs)


def _in_currency(row: Row, report: OrderLines, currency: str) -> Row:
    """The row, without its price if that is in another currency than the order's."""
    other = report.currency and currency and not same_currency(report.currency, currency)
    return row._replace(unit_cost=math.nan) if other else row


def _rows(desk: Desk, report: OrderLines) -> list[Row]:
    """The report's rows, with suppliers and parts spelt as the jobs spell them.

    So "ACME INC" becomes Acme, and a supplier's number for a part becomes the part's name.
    """
    parts = [part for job_id in desk.live for part in desk.jobs[job_id].project.components]
    names = {name_key(part.supplier_part): part.part for part in parts if part.supplier_part}
    names |= {name_key(part.part): part.part for part in parts}
    ours = {part.supplier for part in parts} | {x.supplier for x in desk.book.orders.values()}
    theirs = set(report.lines["supplier"])
    spelt = {name_key(name): name for name in ours}
    spelt |= {name_key(name): to for name, to in near_matches(theirs, ours - {""}).items()}
    for job_id in desk.live:
        terms = desk.settled(job_id).suppliers
        spelt |= {name_key(each.history_name): each.name for each in terms if each.history_name}
    rows = map(Row._make, report.lines[list(Row._fields)].itertuples(index=False, name=None))
    return [
        row._replace(
            supplier=spelt.get(name_key(row.supplier), row.supplier),
            part=names.get(name_key(row.part), row.part),
        )
        for row in rows
    ]
