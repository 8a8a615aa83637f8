import errno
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
from planner.examples import example_project
from planner.storage.backup import back_up, backup_of, restore, restore_from
from planner.storage.store import FORMAT, Store, database_path
from tests.projects import TODAY, project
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
        (lambda path: path.write_bytes(b""), "holds no jobs"),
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


def flipped(content, position, bits=1):
    return content[:position] + bytes([content[position] ^ bits]) + content[position + 1 :]


def test_a_flipped_bit_in_a_history_is_neither_restored_nor_backed_up(store, tmp_path):
    history = store.create(example_project(TODAY)).project.history
    back_up(store.path, backup := tmp_path / "backup")
    for path in (backup, store.path):
        content = path.read_bytes()
        path.write_bytes(flipped(content, content.index(history.packed[-60:-40])))
    with pytest.raises(InputError, match=r"not a sound Kit Planner backup .a history"):
        restore(backup, tmp_path / "elsewhere")
    with pytest.raises(InputError, match=r"No backup was made: the saved work is damaged"):
        back_up(store.path, tmp_path / "another")


def test_an_empty_database_file_is_damage(store, capsys, tmp_path):
    store.path.write_bytes(b"")
    assert main(["backup", str(tmp_path / "backup")]) == main(["today"]) == 2
    assert capsys.readouterr().err.count("kit-planner restore FILE") == 2
    assert store.path.read_bytes() == b""


@pytest.mark.slow
def test_a_backup_with_any_bad_byte_is_refused_or_has_the_same_work(store, tmp_path):
    reprice(tab_on(store, store.listings()[0].id), 222)
    content, refused = backup_of(store.path), 0
    used = [position for position, byte in enumerate(content) if byte]
    expected = store.snapshot().jobs
    for position in used[:: len(used) // 150]:
        store.path.unlink(missing_ok=True)
        try:
            restore_from(flipped(content, position), "backup", store.path)
        except InputError:
            refused += 1
            continue
        assert [x.content for x in store.snapshot().jobs.values()] == [
            x.content for x in expected.values()
        ]
    assert refused > 100


@pytest.mark.parametrize("bits", [1, 128])
@pytest.mark.slow
def test_a_backup_is_restored_over_any_bad_byte_in_the_first_page(store, bits):
    backup, live = backup_of(store.path), store.path.read_bytes()
    for position in [*range(0, 112, 2), 19, 63, *range(3000, 4096, 40)]:
        store.path.write_bytes(flipped(live, position, bits))
        restore_from(backup, "backup", store.path).unlink()
        assert prices(store.path) == [111]


# No file may grow, as on a full disk. Or else the program dies where the disk is flushed.
HAMPERED = """
import os, resource, signal, sys
from planner.cli import main
if sys.argv[1] == "full":
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
else:
    os.fsync = lambda file: os._exit(9)
sys.exit(main(sys.argv[2:]))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits and nameless files")
@pytest.mark.parametrize("trouble", ["full", "killed"])
@pytest.mark.parametrize(
    "command", ["backup new", "restore backup", "plan --example --output a.txt"]
)
@pytest.mark.slow
def test_a_full_disk_or_a_kill_harms_no_file_and_leaves_none(store, tmp_path, trouble, command):
    def files():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    back_up(store.path, tmp_path / "backup")
    (tmp_path / "a.txt").write_text("Yesterday's plan")
    before, run = files(), [sys.executable, "-B", "-c", HAMPERED, trouble, *command.split()]
    result = subprocess.run(run, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == {"full": 2, "killed": 9}[trouble]
    assert ("File too large" in result.stderr) == (trouble == "full")
    assert "sound" not in result.stderr
    assert files() == before


def test_a_backup_that_may_not_be_read_is_not_called_unsound(store, tmp_path, monkeypatch):
    def forbidden(path):
        raise PermissionError(errno.EACCES, "Permission denied")

    back_up(store.path, tmp_path / "backup")
    monkeypatch.setattr(Path, "read_bytes", forbidden)
    with pytest.raises(InputError, match=r"Nothing was restored: Permission denied .*backup"):
        restore(tmp_path / "backup", store.path)


def test_a_backup_has_no_free_pages_with_old_text(store, tmp_path):
    execute(
        store.path,
        """PRAGMA secure_delete = OFF; INSERT INTO notes VALUES ('', '', printf('%.9000c', 'Q'));
        DELETE FROM notes WHERE owner = ''""",
    )
    assert b"QQQQ" in store.path.read_bytes()
    assert b"QQQQ" not in backup_of(store.path)
