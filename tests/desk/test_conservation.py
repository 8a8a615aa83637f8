"""Several made-up jobs go through random steps. No piece may appear, vanish or count twice.

A ledger that knows nothing of the book keeps the pieces that exist and those still to come.
"""

import random
from collections import Counter
from contextlib import suppress
from copy import deepcopy
from functools import partial

import pytest

from planner.desk import jobs, orders, reserving, stock_list
from planner.desk.erp import compare, with_differences
from planner.desk.joint import as_one_order, shares_as_placed, with_joint
from planner.desk.model import Job, Link, Topic
from planner.desk.morning import morning_of
from planner.desk.sharing import with_edit
from planner.errors import InputError
from planner.files import read_order_lines
from planner.planning.placing import as_purchase_order, with_placed
from planner.project.edit import changed, with_order
from planner.project.ordering import order_lines, totalling
from planner.storage.browser_tab import BrowserTab
from planner.storage.file import parse_project, project_json
from planner.storage.store import Store
from tests.desk.desks import job, new_desk
from tests.projects import TODAY, later, part

PARTS = ("007", "B")


class World:
    """`good` counts every usable piece that ever came or was on the shelf, and `due` the rest."""

    def __init__(self, seed, path):
        self.random = pick = random.Random(seed)
        self.tab = BrowserTab(Store(path, "local"), job("Blank"), lambda: TODAY)
        rules = {"pack_size": pick.choice([1, 25]), "min_order": pick.choice([0, 90])}
        self.jobs, self.numbers, self.past = [], 0, []
        for name in "PQRS":
            parts = [part(each, **rules) for each in pick.sample(PARTS, pick.randint(1, 2))]
            made = job(
                name, *parts, due=pick.randint(14, 18), kits=pick.randint(5, 60), order_cost=50
            )
            shares = [Topic.STOCK] * (name != "S")
            self.tab.start_job(Job(made, Link(shares=shares)))
            self.jobs.append(self.tab.saved.id)
        self.good, self.due = Counter({"007": pick.choice([0, 30])}), Counter()
        self.tab.change(partial(stock_list.with_count, part="007", pieces=self.good["007"]), "")

    @property
    def desk(self):
        """With the closed jobs too."""
        return self.tab.store.snapshot(self.tab.snapshot, closed=True).desk(TODAY)

    def do(self, edit, good=(), due=()):
        versions = self.tab.snapshot.versions
        self.tab.change(edit, "a step")
        if self.tab.snapshot.versions != versions:
            self.past.append(deepcopy((self.good, self.due, self.tab.undoable)))
        self.good.update(dict(good))
        self.due.update(dict(due))

    def number(self):
        self.numbers += 1
        return self.random.choice([f"00{self.numbers}", ""])

    def a_line(self, suits):
        found = [x.line for x in self.tab.desk.allotment.lines.values() if suits(x.line)]
        return self.random.choice(found) if found else None

    def a_job(self, closed=False):
        found = [x for x in self.jobs if self.desk.jobs[x].link.closed == closed]
        if chosen := found and self.random.choice(found):
            self.tab.open(chosen)
        return chosen

    def place(self):
        if (chosen := self.a_job()) and (plan := self.tab.desk.plan(chosen)).orders:
            order = as_purchase_order(plan, self.random.choice(plan.orders), TODAY, self.number())
            placed = with_placed(plan.project, plan, [order])
            due = [(line.part, line.quantity) for line in order.lines]
            self.do(lambda desk: with_edit(desk, chosen, placed), due=due)

    def place_jointly(self):
        for joint in morning_of(self.tab.desk, {}).joint[:1]:
            shares = shares_as_placed(joint, TODAY, self.number())
            due = [(line.part, line.quantity) for line in as_one_order(joint, shares).lines]
            self.do(partial(with_joint, joint=joint, shares=shares), due=due)

    def receive_or_correct(self):
        if line := self.a_line(lambda line: line.still_due or line.accepted):
            gone = sum(x.used or 0 for x in line.shares) + (line.released or 0)
            most = line.accepted + line.still_due
            more = self.random.choice([most, self.random.randint(int(min(gone, most)), int(most))])
            more -= line.accepted
            receipts = totalling(line.receipts, line.received + more, TODAY)
            edit = partial(orders.with_book_lines, changes={line.id: {"receipts": receipts}})
            self.do(edit, good=[(line.part, more)], due=[(line.part, -more * (not line.closed))])

    def reject(self):
        def in_the_stores(line):
            return int(line.kept - sum(x.used or 0 for x in line.shares))

        if line := self.a_line(lambda line: in_the_stores(line) > 0):
            pieces, day = (
                self.random.randint(1, in_the_stores(line)),
                self.random.choice([None, later(9)]),
            )
            edit = partial(
                orders.with_book_lines, changes=orders.rejection(line, pieces, TODAY, day)
            )
            self.do(edit, good=[(line.part, -pieces)], due=[(line.part, pieces * bool(day))])

    def reserve(self):
        if chosen := self.a_job():
            pieces = {self.random.choice(PARTS): self.random.randint(0, 30)}
            with suppress(InputError):
                self.do(partial(reserving.with_reserved, job_id=chosen, pieces=pieces))

    def change_quantity(self):
        if chosen := self.a_job():
            demand = {"kind": "fixed", "quantity": self.random.randint(5, 70)}
            self.do(lambda x: with_edit(x, chosen, with_order(x.project(chosen), demand=demand)))

    def close(self):
        if chosen := self.a_job():
            rest, pieces = self.random.choice(list(jobs.OpenOrders)), Counter()
            for portion in jobs.still_due(self.tab.desk, chosen):
                pieces[portion.line.part] += jobs.due_for(portion) * (rest != "kept")
            good = pieces if rest == "received" else {}
            edit = partial(jobs.closed, job_id=chosen, rest=rest)
            self.do(edit, good=good, due={name: -n for name, n in pieces.items()})

    def reopen(self):
        if chosen := self.a_job(closed=True):
            self.do(partial(jobs.reopened, job_id=chosen))

    def take_stock(self):
        """The ERP's list has all that is in the stores."""
        counts = [(name, self.good[name] - self.shipped()[name]) for name in PARTS]
        self.do(partial(stock_list.with_list, counts=counts, has_receipts=True))

    def undo(self):
        if self.past:
            self.good, self.due, record = self.past.pop()
            self.tab.store.take_back(self.tab.store.snapshot(closed=True).records[record.id])
            self.tab.refresh()

    def delete_and_upload(self):
        if chosen := self.a_job():
            text = project_json(jobs.downloaded(self.tab.desk, chosen))
            self.tab.store.set_deleted(chosen, True)
            self.tab.start(job("Blank"), keep=False)
            assert self.tab.upload(parse_project(text)) == []
            self.jobs[self.jobs.index(chosen)], self.past = self.tab.saved.id, []

    def upload_again(self):
        if chosen := self.a_job():
            self.tab.upload(parse_project(project_json(jobs.downloaded(self.tab.desk, chosen))))
            if not self.tab.saved.content.link.rescued:
                self.tab.undo()

    def import_from_the_erp(self):
        """It numbers every order, splits lines, books receipts, and drops zeros."""
        rows, came, only_open = [], Counter(), self.random.random() < 0.5
        standing = {x.order.id: x.order for x in self.tab.desk.allotment.lines.values()}
        unnumbered = Counter(x.part for o in standing.values() if not o.number for x in o.lines)
        if any(count > 1 for count in unnumbered.values()):
            return  # No report could say which of two such orders is which.
        for order in standing.values():
            self.numbers += 1
            number, taken = (
                order.number.lstrip("0") or str(self.numbers),
                [x.line for x in order.lines],
            )
            fresh = iter(range(max(int(x or 0) for x in taken) + 1, 999))
            for line in order.lines:
                if line.closed or (only_open and not line.still_due and not order.number):
                    continue
                off = self.random.choice([0, int(line.still_due) // 2])
                more = self.random.choice([0, int(line.still_due - off) // 2]) * bool(order.number)
                came[line.part] += more
                own = [
                    (
                        line.line or next(fresh),
                        line.quantity - off,
                        line.received + more,
                        line.rejected,
                    )
                ]
                for each in own + [(next(fresh), off, 0, 0)] * bool(off):
                    rows.append((number, line.part.lstrip("0"), order.supplier, *each))
        text = "PO,Part,Supplier,Line,Quantity,Received qty,Rejected qty,Order date\n"
        cells = [(*row, TODAY) for row in rows if row[4]]
        if only_open:
            text = "PO,Part,Supplier,Line,Open qty,Order date\n"
            cells = [(*r[:4], r[4] - r[5] + r[6], TODAY) for r in rows if r[4] - r[5] + r[6]]
        if not cells:
            return
        text += "\n".join(",".join(map(str, row)) for row in cells)
        report = read_order_lines(text.encode())
        found = compare(self.tab.desk, report)
        assert (found.faults, found.questions) == ([], []), text
        # A replacement of just the rejected pieces looks like an ERP that missed the rejection.
        assert all(
            "you rejected" in x.reason_to_ask for x in found.differences if x.reason_to_ask
        ), text
        edit = partial(with_differences, taken=found.differences)
        self.do(edit, good=came, due={name: -n for name, n in came.items()})
        assert compare(self.tab.desk, report).differences == [], text
        theirs = {(r[0], str(r[3])): r[4] - r[5] + r[6] for r in rows}
        ours = {
            (x.order.number.lstrip("0"), x.line.line): x.line.still_due
            for x in self.tab.desk.allotment.lines.values()
            if x.line.still_due
        }
        assert ours == {key: pieces for key, pieces in theirs.items() if pieces}, text

    def shipped(self):
        desk, gone = self.desk, Counter()
        for name in (x for x in self.jobs if desk.jobs[x].link.closed):
            for _, _, line, _ in order_lines(desk.project(name)):
                gone[line.part] += line.kept
            gone.update({x.part: x.on_hand for x in desk.project(name).components})
        return gone

    def check(self):
        desk, good, due = self.desk, self.shipped(), Counter()
        for name in self.jobs:
            for _, _, line, _ in order_lines(desk.project(name)):
                good[line.part] += line.kept * (name in desk.live)
                due[line.part] += line.still_due
        for each in desk.allotment.lines.values():
            good[each.line.part] += each.here
            due[each.line.part] += each.due
        for name in PARTS:
            shelf = desk.settings.stock.pieces(name)
            assert (good[name] + shelf, due[name]) == (self.good[name], self.due[name]), name
            relied = [
                pieces
                for each in desk.live
                for x, pieces in zip(
                    desk.project(each).components, desk.stock_relied_on(each), strict=True
                )
                if x.part == name
            ]
            assert sum(relied) <= shelf

    def check_downloads(self):
        """On another desk, the live jobs' files have the same pieces and order the same."""
        desk = self.tab.desk
        files = [jobs.downloaded(desk, each) for each in desk.live if desk.jobs[each].draws_stock]
        elsewhere = new_desk(*(changed(each, name=each.id) for each in files))
        for name in PARTS:
            lines = [x for each in files for _, _, x, _ in order_lines(each) if x.part == name]
            joined = [x for _, x in elsewhere.book.lines() if x.part == name]
            assert sum(x.kept for x in joined) == sum(x.kept for x in lines)
            assert sum(x.still_due for x in joined) == sum(x.still_due for x in lines)


STEPS = {
    **dict.fromkeys([World.place, World.place_jointly, World.receive_or_correct], 4),
    **dict.fromkeys([World.import_from_the_erp, World.close, World.undo, World.reject], 3),
    **dict.fromkeys([World.reopen, World.change_quantity], 2),
    **dict.fromkeys([World.reserve, World.take_stock, World.delete_and_upload], 1),
    **dict.fromkeys([World.upload_again, World.check_downloads], 1),
}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_pieces_are_conserved_through_any_steps(seed, tmp_path):
    world = World(seed, tmp_path / "projects.sqlite")
    for step in world.random.choices(list(STEPS), list(STEPS.values()), k=40):
        print(step.__name__)
        step(world)
        world.check()
