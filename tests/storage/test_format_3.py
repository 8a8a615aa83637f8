"""A made-up database of format 3. It is frozen: a later release must pass this as it stands."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from planner.desk.jobs import downloaded
from planner.desk.looks import LOOKS_KEY, parse_looks
from planner.desk.model import Job, Topic
from planner.project.edit import changed
from planner.storage.backup import backup_of
from planner.storage.daily import desk_of
from planner.storage.file import read_project
from planner.storage.store import Store
from tests.desk.desks import lines, whole_lines
from tests.projects import TODAY, later
from tests.storage.test_file import contains

FROZEN = Path(__file__).parents[1] / "project" / "frozen"
DUMP = (FROZEN / "format-3.sql").read_text("utf-8")


@pytest.fixture
def store(tmp_path):
    store = Store(tmp_path / "projects.sqlite", "local")
    with closing(sqlite3.connect(store.path)) as database:
        database.executescript(DUMP)
    return store


def desk_in(store):
    return desk_of(store, store.snapshot(closed=True), TODAY)


def test_every_record_opens_with_all_that_was_stored(store):
    with closing(sqlite3.connect(":memory:")) as database:
        database.executescript(DUMP)
        latest = dict(database.execute("SELECT project, document FROM revisions ORDER BY version"))
    store.set_deleted("binned", False)
    records = store.snapshot(closed=True).records
    assert records.keys() == latest.keys()
    for name, text in latest.items():
        content, stored = records[name].content, json.loads(text)
        record = content.project if isinstance(content, Job) else content
        stored.pop("format", None)
        assert contains(record.model_dump(mode="json", exclude={"history", "stock"}), stored), name
    assert backup_of(store.path)  # That opens every earlier revision too.


def test_jobs_keep_their_states_and_the_desk_its_settings(store):
    desk = desk_in(store)
    assert (desk.live, desk.quotes) == (["pumps", "fans", "won", "job"], ["quote"])
    assert {x.id for x in store.listings() if x.closed} == {"spares", "release", "copy"}
    assert [x.id for x in store.listings() if x.deleted] == ["binned"]
    won, link = desk.jobs["won"].project.quote.won, desk.jobs["job"].link
    assert (won.quantity, won.material_cost) == (50, 450)
    assert (link.shares, link.reserved) == (set(Topic), {"007": 30})
    assert (desk.jobs["fans"].link.picked, desk.jobs["copy"].link.rescued) == (True, True)
    assert desk.settings.company.in_full == "Made-up Works\n1 Made-up Street\nMade-up Town"
    stock = {"007": 40, "Hose": 15, "Cable": 2.5, "Label": 5}
    assert dict(desk.settings.stock.rows.values()) == stock
    assert desk.settings.history.history.orders["line"].tolist() == ["1", "2", "1", "1", "1"]
    assert len(desk.recorded.history.orders) == 4
    assert parse_looks(store.recall(LOOKS_KEY))["job"][1].day == TODAY


def test_orders_are_shared_out_as_they_were(store):
    desk = desk_in(store)
    assert whole_lines(desk) == [
        ("4501", "Motor", 60, 30),
        ("4502", "Board", 23, 23),
        ("4502", "Board", 40, 40),
        ("4503", "Seal 電", 500, 0),
        ("4400", "Hose", 25, 25),
    ]
    motors, _, boards, _, hoses = (line for _, line in desk.book.lines())
    assert (motors.promise, motors.outdated_promises) == (later(21), (later(14),))
    assert (boards.rejected, boards.pieces, hoses.released) == (6, 34, 15)
    shares = lines(desk)
    assert (shares["pumps"][0][2], shares["fans"][0][2]) == (80, 420)
    assert desk.plan("fans").breakdown["Placing orders"] == -20
    assert shares["job"][0] == ("4501", "Motor", 40, 10)
    assert [each.pieces for each in desk.portions("release")] == [20, 23]


def test_its_job_downloads_as_the_frozen_job_file(store):
    desk = desk_in(store)
    job = changed(downloaded(desk, "job"), history=desk.settings.history)
    assert job == read_project(FROZEN / "format-3.json")


def test_its_steps_can_be_undone(store):
    def undo():
        store.take_back(store.snapshot().jobs["job"])
        return desk_in(store)

    assert undo().name("job") == "Before renaming"
    unshipped = undo()
    assert "release" not in unshipped.jobs
    assert lines(unshipped)["job"][0] == ("4501", "Motor", 60, 30)
    assert unshipped.settings.stock.pieces("007") == 60
