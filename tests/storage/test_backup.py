import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path
from threading import Event, Thread

import pytest

from planner.cli import main
from planner.errors import InputError
from planner.storage.backup import back_up, restore
from planner.storage.store import FORMAT, Store, database_path
from tests.projects import project
from tests.storage.tabs import reprice, tab_on

# Dies in the middle of a save that is too large for its cache, so half of it is in the file.
KILLED_SAVE = """
import os, sqlite3, sys
db = sqlite3.connect(sys.argv[1], isolation_level=None)
db.executescript('''PRAGMA cache_size = 1; BEGIN; DELETE FROM projects;
    CREATE TABLE filler AS SELECT zeroblob(2000000)''')
os._exit(9)
"""


@pytest.fixture
def store():
    store = Store(database_path(), "local")
    store.create(project(price=111))
    return store


def prices(path):
    store = Store(Path(path), "local")
    return sorted(store.load(entry.id).project.order.price for entry in store.listings())


def execute(path, script):
    with closing(sqlite3.connect(path)) as db:
        db.executescript(script)


def test_a_restore_can_itself_be_taken_back(store, tmp_path, capsys):
    backup = str(tmp_path / "backup.sqlite")
    assert main(["backup", backup]) == 0
    store.create(project(price=222))
    assert main(["backup", backup]) == 2
    assert main(["restore", backup]) == 0
    assert prices(store.path) == [111]
    assert main(["restore", capsys.readouterr().out.rpartition("kept in ")[2].strip()]) == 0
    assert prices(store.path) == [111, 222]


def test_a_tab_from_before_a_restore_overwrites_nothing_saved_since(store, tmp_path):
    job = store.listings()[0].id
    back_up(store.path, tmp_path / "backup")
    reprice(stale := tab_on(store, job), 222)
    restore(tmp_path / "backup", store.path)
    reprice(tab_on(store, job), 333)
    reprice(stale, 444)
    assert stale.conflict
    assert prices(store.path) == [333]


def test_a_backup_after_a_kill_has_the_last_whole_save(store, tmp_path):
    subprocess.run([sys.executable, "-c", KILLED_SAVE, store.path], check=False)
    assert Path(f"{store.path}-journal").exists()
    shutil.copy(store.path, tmp_path / "plain copy")
    assert (tmp_path / "plain copy").stat().st_size > 1_000_000
    back_up(store.path, tmp_path / "backup")
    assert restore(tmp_path / "backup", tmp_path / "new machine" / "projects.sqlite") is None
    assert prices(tmp_path / "new machine" / "projects.sqlite") == [111]


def test_backups_made_during_saves_all_open(store, tmp_path):
    done = Event()

    def keep_saving():
        tab = tab_on(store, store.listings()[0].id)
        while not done.wait(0.002):
            reprice(tab, tab.project.order.price + 1)

    saver = Thread(target=keep_saving)
    saver.start()
    try:
        seen = []
        while saver.is_alive() and len(set(seen)) < 10:
            back_up(store.path, copy := tmp_path / f"backup {len(seen)}")
            seen += prices(copy)
    finally:
        done.set()
        saver.join()
    assert len(set(seen)) == 10
    assert seen == sorted(seen)


@pytest.mark.parametrize("kept_bytes", [0, 50, 5000])
def test_a_damaged_database_is_replaced_and_kept(store, tmp_path, kept_bytes):
    back_up(store.path, tmp_path / "backup")
    damaged = store.path.read_bytes()[:kept_bytes] + b"rubbish" * 300
    store.path.write_bytes(damaged)
    with pytest.raises(InputError, match="No backup was made"):
        back_up(store.path, tmp_path / "of the damaged one")
    assert not (tmp_path / "of the damaged one").exists()
    assert restore(tmp_path / "backup", store.path).read_bytes() == damaged
    assert prices(store.path) == [111]


def test_a_backup_of_format_1_is_restored(store, tmp_path):
    execute(
        tmp_path / "old",
        (Path(__file__).parents[1] / "project/frozen/format-1.sql").read_text("utf-8"),
    )
    restore(tmp_path / "old", store.path)
    assert prices(store.path) == prices(tmp_path / "old") != [111]


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda path: path.write_text("Part,Qty\n" * 99), "not a database"),
        (lambda path: path.write_bytes(b""), "holds no projects"),
        (lambda path: path.write_bytes(path.read_bytes()[:-5000]), "not a sound"),
        (lambda path: execute(path, "DROP TABLE notes"), "not a sound"),
        (lambda path: execute(path, "DELETE FROM projects"), "records are missing"),
        (lambda path: execute(path, f"PRAGMA user_version = {FORMAT + 1}"), "Install a newer"),
        (Path.unlink, "There is no file"),
    ],
)
def test_an_unsound_backup_is_refused_and_changes_nothing(store, tmp_path, spoil, reason):
    back_up(store.path, backup := tmp_path / "backup")
    spoil(backup)
    before = store.path.read_bytes()
    with pytest.raises(InputError, match=reason):
        restore(backup, store.path)
    assert store.path.read_bytes() == before
