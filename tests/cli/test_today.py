import json

import pandas as pd
import pytest

from planner.cli import main
from planner.project.edit import changed
from planner.storage.file import project_json
from planner.storage.store import Store, database_path
from tests.desk.desks import job
from tests.projects import TODAY, later, part, placed


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for each in (job("Late", due=90), job("Soon", due=14), job("Draft", price=None)):
        (tmp_path / f"{each.name}.json").write_text(project_json(each))
    (tmp_path / "stock.txt").write_text("Part,On hand\nA,70\n")

    def run(*arguments):
        return main([*arguments, "--today", str(TODAY)]), *capsys.readouterr()

    return run


def test_each_job_has_its_own_plan_and_the_stock_is_shared(run):
    jobs = json.loads(run("today", "Late.json", "Draft.json", "--json")[1])["jobs"]
    plan = json.loads(run("plan", "Late.json", "--json")[1])
    assert jobs[0] == {"name": "Late", "buildable": 0, **plan}
    assert jobs[1] == {"name": "Draft", "error": "The plan needs the selling price."}
    shared = json.loads(run("today", "Late.json", "Soon.json", "--stock", "stock.txt", "--json")[1])
    assert [(x["lines"][0]["to_order"], x["buildable"]) for x in shared["jobs"]] == [
        (30, 20),
        (0, 50),
    ]


def test_a_file_that_cannot_be_read_fails_the_command_and_hides_no_other(run):
    status, out, error = run("today", "Gone.json", "Soon.json")
    assert (status, "Cannot read Gone.json" in error) == (2, True)
    assert "Order for Soon: A: order by Mon 1 Mar 2027. $2,000 to spend." in out


def test_the_saved_jobs_are_listed_by_supplier_with_the_most_money_first(run):
    assert "There is no live job" in run("today")[1]
    assert not database_path().exists()
    store = Store(database_path(), "local")
    overdue = part("C", lead_time=None)
    store.create(job("Pumps", part(), part("B", unit_cost=50), due=14))
    store.create(job("Fans", part(), overdue, due=14, orders=[placed("C", on=later(-18))]))
    store.create(job("=Valves", due=30, orders=[placed(), placed("Z", unit_cost=60)]))
    assert run("today", "--output", "list.xlsx")[0] == 0
    rows = pd.read_excel("list.xlsx", "To do", engine="calamine").itertuples(index=False)
    assert [row[1:4] for row in rows] == [
        ("Maker of A", "Order", "Fans"),
        ("Maker of A", "Order", "Pumps"),
        ("Maker of Z", "Cancel", "=Valves"),
        ("Maker of B", "Order", "Pumps"),
        ("Maker of C", "Chase", "Fans"),
    ]
    assert "Today, place 3 orders, chase 1 order and cut or cancel 1 order." in run("today")[1]


@pytest.mark.parametrize(
    ("promise", "words"), [(-2, "They are 2 days overdue"), (20, "B is promised for Sun 21 Mar")]
)
def test_a_chase_speaks_of_the_line_with_the_most_at_risk(run, promise, words):
    order = placed(on=later(-18), number="7", promised_on=later(-2))
    order["lines"].append({"part": "B", "quantity": 50, "promised_on": later(promise)})
    parts = [part(name, lead_time=None) for name in "AB"]
    Store(database_path(), "local").create(job("Fans", *parts, due=14, orders=[order]))
    assert words in run("today")[1]


@pytest.mark.parametrize(
    ("due", "on_hand", "words"),
    [
        ([-5], 50, "Job 0 is past its due date."),
        ([-5, -6], 0, "Job 1 and Job 0 are past their due dates."),
        ([2], 50, "Job 0 will ship late."),
        ([2, -5], 0, "Job 1 is past its due date. Job 0 will probably ship late."),
    ],
)
def test_lateness_is_probable_only_while_it_is_a_forecast(run, due, on_hand, words):
    store = Store(database_path(), "local")
    for number, days in enumerate(due):
        store.create(job(f"Job {number}", part(on_hand=on_hand), due=days, assembly_days=5))
    assert run("today")[1].splitlines()[0].endswith(f". {words}")


def test_no_input_is_overwritten(run):
    status, _, error = run("today", "Soon.json", "--stock", "stock.txt", "--output", "stock.txt")
    assert (status, "would overwrite stock.txt" in error) == (2, True)


def test_quotes_among_the_files_do_not_count_towards_the_limit(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("planner.cli.today.MAX_LIVE_JOBS", 1)
    files = [tmp_path / f"{number}.json" for number in range(3)]
    for file, status in zip(files, ("quote", "order", "order"), strict=True):
        file.write_text(project_json(changed(job(file.stem), status=status)))
    assert main(["today", *map(str, files[:2])]) == 0
    assert main(["today", *map(str, files)]) == 2
    assert "limit of 1 live jobs" in capsys.readouterr().err
