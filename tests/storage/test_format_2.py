"""Migrating a made-up database of format 2, in which two jobs each had a copy of one order."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from planner.storage.backup import backup_of
from planner.storage.browser_tab import BrowserTab
from planner.storage.store import Store
from tests.desk.desks import job, lines, whole_lines
from tests.projects import TODAY, came, later, part, placed

SCHEMA = (Path(__file__).parents[1] / "project/frozen/format-2.sql").read_text("utf-8")
STOCK = '{"shares": ["stock"]}'


def document(name, kits, *orders):
    order = {"due_date": later(kits), "price": 300, "demand": {"kind": "fixed", "quantity": kits}}
    fields = {"format": 2, "name": name, "order": order, "components": [part()]}
    return json.dumps(fields | {"purchase_orders": orders}, default=str)


def share(pieces, **line):
    return placed(quantity=pieces, number="7", unit_cost=40, **line) | {"order_cost": 25}


@pytest.fixture
def tab(tmp_path):
    revisions = {
        "Pumps": [
            ("", "", document("Pumps", 40)),
            ("placing", "2026-12-01 2", document("Pumps", 40, share(40))),
            ("receiving", "2026-12-02 1", document("Pumps", 40, share(40, receipts=came(30, 0)))),
        ],
        "Fans": [
            ("", "", document("Fans", 60)),
            ("placing", "2026-12-01 2", document("Fans", 60, share(60))),
        ],
        "Binned": [("", "", document("Binned", 60, placed(quantity=60, number="7")))],
    }
    store = Store(tmp_path / "projects.sqlite", "local")
    with closing(sqlite3.connect(store.path)) as db, db:
        db.executescript(f"{SCHEMA}; DELETE FROM revisions; DELETE FROM projects")
        for name, own in revisions.items():
            row = name, name, len(own), str(TODAY), name == "Binned"
            db.execute("INSERT INTO projects VALUES (?, 'local', ?, ?, ?, ?, 'live')", row)
            for version, (change, step, text) in enumerate(own, start=1):
                row = name, version, change, text, STOCK, step
                db.execute("INSERT INTO revisions VALUES (?, ?, ?, NULL, ?, ?, ?, NULL)", row)
    tab = BrowserTab(store, job("Blank"), lambda: TODAY)
    assert tab.open("Pumps")
    return tab


def in_view(tab):
    return [(x.line.quantity, x.line.received) for x in tab.desk.allotment.lines.values()]


def test_copies_of_a_joint_order_become_one_and_a_duplicate_in_the_bin_stays_apart(tab):
    assert in_view(tab) == [(100, 30)]
    assert lines(tab.desk) == {"Pumps": [("7", "A", 40, 30)], "Fans": [("7", "A", 60, 0)]}
    assert tab.desk.plan("Fans").breakdown["Placing orders"] == -25
    tab.store.set_deleted("Binned", False)
    tab.refresh()
    assert lines(tab.desk)["Binned"] == [("7", "A", 60, 0)]
    assert backup_of(tab.store.path)


def test_steps_from_before_the_migration_are_undone_in_the_book(tab):
    tab.undo()
    assert in_view(tab) == [(100, 0)]
    tab.undo()
    assert (lines(tab.desk), in_view(tab)) == ({"Pumps": [], "Fans": []}, [])
    assert len(whole_lines(tab.desk)) == 1  # The one in the bin.
    assert tab.undoable is None
