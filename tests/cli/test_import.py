import json

import pytest

from planner.cli import importing, main
from planner.storage.browser_tab import BrowserTab
from planner.storage.file import project_json
from planner.storage.store import Store, database_path
from tests.desk.desks import job, report_text
from tests.projects import TODAY, came, later, part, placed
from tests.storage.tabs import reprice, tab_on

HISTORY = "PO,Line,Supplier,Part,Quantity,Order date,Promised date,Receipt date\n"


@pytest.fixture
def run(tmp_path, capsys):
    def run(kind, text, *options):
        (tmp_path / "file").write_text(text)
        status = main(["import", kind, str(tmp_path / "file"), "--json", *options])
        result = json.loads(capsys.readouterr().out)
        return status, [result[x] for x in ("added", "changed", "unchanged", "undecided")], result

    return run


@pytest.fixture
def store():
    return Store(database_path(), "local")


def book(store):
    return [(line.quantity, line.received) for _, line in store.snapshot().book.lines()]


PUMPS = project_json(job("Pumps", orders=[placed(number="7", on=later(-9), receipts=came(10, -1))]))


def test_each_import_is_one_step_that_can_be_undone_and_a_repeat_changes_nothing(run, store):
    assert run("project", PUMPS, "--dry-run")[:2] == (0, [1, 0, 0, 0])
    assert not store.path.exists()
    history = f"{HISTORY}1,1,X,A,5,2026-01-05,2026-01-19,2026-01-20\n"
    steps = [
        (("project", PUMPS), [1, 0, 0, 0]),
        (("history", history), [1, 0, 0, 0]),
        (("orders", report_text(("7", "A", 50, 30))), [0, 1, 0, 0]),
        (("stock", "Part,On hand\nA,45\n", "--receipts", "included"), [1, 0, 0, 0]),
    ]
    for arguments, counts in steps:
        assert run(*arguments)[:2] == (0, counts)
        versions = store.snapshot().versions
        assert run(*arguments)[:2] == (0, [0, 0, 1, 0])
        assert store.snapshot().versions == versions
    assert (book(store), store.snapshot().settings.content.stock.pieces("A")) == ([(50, 30)], 15)
    tab = BrowserTab(store, job("Blank"))
    tab.open(store.listings()[0].id)
    for expected in ([(50, 30)], [(50, 10)], [(50, 10)], []):
        assert tab.undoable.last_change == "the import of file"
        tab.undo()
        assert book(store) == expected
    assert (store.listings(), tab.saved, tab.conflict) == ([], None, False)


def test_what_needs_a_decision_is_listed_and_left_alone(run, store):
    run("project", PUMPS)
    status, counts, result = run("orders", report_text(("7", "A", 50, 0), ("9", "Z", 5, 0)))
    assert (status, counts[3], book(store)) == (1, 1, [(50, 10)])
    assert "order 7, line 1 (A): the file has 0 received, and you have 10" in result["warnings"][0]
    assert "order 9 (5 Z)" in result["warnings"][-1]
    assert run("stock", "Part,On hand\nA,45\n")[:2] == (1, [0, 0, 0, 1])
    assert run("project", PUMPS.replace("300", "301"))[:2] == (1, [0, 0, 0, 1])
    assert run("orders", report_text(("7", "A", 50, 0)), "--trust")[:2] == (0, [0, 1, 0, 0])
    assert book(store) == [(50, 0)]


def test_even_a_trusted_report_does_not_deliver_a_line_that_is_gone_long_before_it_is_due(
    run, store
):
    run("project", project_json(job("Pumps", orders=[placed(number="7")])))
    other_work = report_text(("9", "Z", 5, 0))
    assert (run("orders", other_work, "--trust")[0], book(store)) == (1, [(50, 0)])
    assert run("orders", other_work, "--trust", "--today", str(later(14)))[0] == 0
    assert book(store) == [(50, 50)]


@pytest.mark.parametrize(("due", "status", "free"), [(10, 0, 80), (60, 1, 30)])
def test_a_picking_is_remembered_but_not_assumed_long_before_the_kit_date(
    run, store, tmp_path, capsys, due, status, free
):
    run("project", project_json(job("Pumps", part("007"), due=due)))
    run("stock", "Part,On hand\n7,50\n")
    assert run("stock", "Part,On hand\n7,0\n")[0] == status
    assert run("stock", "Part,On hand\n7,30\n")[0] == 0
    assert store.snapshot().settings.content.stock.pieces("007") == free
    (tmp_path / "none.csv").write_text("Part,On hand\n7,0\n")
    main(["today", "--json", "--stock", str(tmp_path / "none.csv")])
    assert json.loads(capsys.readouterr().out)["jobs"][0]["buildable"] == (0 if status else 50)


def test_an_import_and_a_save_on_the_dashboard_at_once_both_stand(run, store, monkeypatch):
    run("project", PUMPS)
    tab, compare = tab_on(store, store.listings()[0].id), importing.compare

    def compare_during_a_save(*given):
        reprice(tab, 777)
        return compare(*given)

    monkeypatch.setattr(importing, "compare", compare_during_a_save)
    assert run("orders", report_text(("7", "A", 50, 30)))[0] == 0
    assert (book(store), store.load(tab.saved.id).project.order.price) == ([(50, 30)], 777)


def test_a_mistyped_year_is_questioned_and_the_corrected_file_is_taken(run, store):
    rows = "1,1,X,A,5,2027-01-04,2027-01-18,{}-01-20\n2,1,X,A,5,2027-02-01,2027-02-15,\n"
    _, counts, result = run("history", HISTORY + rows.format(2028))
    assert (counts[0], "after today" in result["warnings"][0]) == (1, True)
    assert store.snapshot().settings.content.history.history.as_of < TODAY
    assert run("history", HISTORY + rows.format(2027))[1] == [1, 0, 1, 0]


def matches(found, wanted):
    if isinstance(wanted, dict):
        named = {x["part"]: x for x in found} if isinstance(found, list) else found
        return all(matches(named[key], value) for key, value in wanted.items())
    return found == pytest.approx(wanted, abs=1e-3)


def test_the_outside_cases(shared, capsys, monkeypatch, tmp_path):
    def printed(*arguments):
        assert main([*map(str, arguments), "--today", case["today"], "--json"]) == 0, name
        return json.loads(capsys.readouterr().out)

    folder = shared / "more-cases"
    expected = json.loads((folder / "expected.json").read_text())
    cases = {
        name: case
        for name, case in expected.items()
        if name.startswith(("book_", "advice_cut", "source_not"))
    }
    assert len(cases) >= 7
    for name, case in cases.items():
        monkeypatch.setenv("KIT_PLANNER_HOME", str(tmp_path / name))
        *_, last = [printed("import", kind, folder / file) for kind, file in case["imports"]]
        again = printed("import", case["imports"][-1][0], folder / case["imports"][-1][1])
        assert (again["added"], again["changed"]) == (0, 0), name
        assert last["added"] == case.get("added", last["added"]), name
        assert case.get("says", "") in " ".join(last["warnings"]), name
        today = printed("today")
        assert matches({each["name"]: each for each in today["jobs"]}, case["jobs"]), name
        amounts = {
            kind: [each["amount"] for each in today["actions"] if each["action"] == kind]
            for kind in ("order", "chase", "cut", "cancel")
        }
        assert matches(amounts, case.get("actions", {})), name
        counts = {kind: len(each) for kind, each in amounts.items()}
        assert matches(counts, case.get("action_counts", {})), name
