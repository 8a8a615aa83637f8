import json
from pathlib import Path

import pytest

from planner import InputError
from planner.examples import example_project
from planner.planning import make_plan
from planner.project.file import parse_project, project_json, read_project
from tests.projects import TODAY, project

SAMPLE = Path(__file__).parent / "frozen" / "format-1.json"


def test_a_project_survives_its_file_history_included():
    example = example_project(TODAY)
    again = parse_project(project_json(example))
    assert again == example
    assert again.history.history.orders.equals(example.history.history.orders)


def contains(whole, part):
    if isinstance(part, dict):
        return all(key in whole and contains(whole[key], part[key]) for key in part)
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(contains, whole, part))
    return whole == part


def test_a_format_1_file_opens_whole():
    """The sample is frozen: a later release must pass this without changing it."""
    opened = read_project(SAMPLE)
    assert contains(json.loads(project_json(opened)), json.loads(SAMPLE.read_text("utf-8")))
    assert make_plan(opened, TODAY).quantity == 80


def damaged(path, value):
    document = json.loads(project_json(project()))
    place = document
    for step in path[:-1]:
        place = place[step]
    place[path[-1]] = value
    return json.dumps(document)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "line 1, column 1"),
        (b"\x89PNG\xff\x00", "not a project file"),
        ("[]", 'must start with "format"'),
        ("[" * 100_000, "not a project file"),
        ("[" * 6_000_000, "limit of 10,000 parts"),
        ('{"format": 1, "name": "a", "name": "b"}', "'name' twice"),
        ('{"format": 1, "ignored_rows": [' + "1," * 20_000_001, "more values than its limits"),
        (damaged(["order"], dict.fromkeys(range(101))), "101 keys in one place"),
        (damaged(["format"], 2), "has format 2"),
        (damaged(["order", "price"], float("nan")), "order.price: must be an ordinary number"),
        (damaged(["order", "price"], True), "order.price: must be a number"),
        (damaged(["order", "prize"], 5), "order.prize: is not a known setting"),
        (damaged(["order", "due_date"], "31.3.27"), "order.due_date: must be a date"),
        (damaged(["order", "demand", "quantity"], 5_000_001), "limit of 5,000,000"),
        (damaged(["order", "demand", "kind"], "guess"), "its kind must be one of"),
        (damaged(["components", 0, "quoted_days"], 1101), r"\[0\].quoted_days.*limit of 1,100"),
        (damaged(["components", 0, "part"], "\ud800"), r"\[0\].part"),
        (damaged(["components"], [{"part": "A"}] * 10_001), "limit of 10,000"),
        (damaged(["calendar", "workdays"], []), "at least one working day"),
        (damaged(["calendar", "country"], "Atlantis"), "no public holidays are known"),
        (damaged(["history"], {"orders": {"days": [1], "part": []}}), "same number of entries"),
        (damaged(["history"], {"orders": {"days": [1] * 1_000_001}}), "limit of 1,000,000"),
    ],
    ids=lambda value: ascii(value[:30]),
)
def test_a_malformed_file_is_refused_with_its_cause(content, message):
    with pytest.raises(InputError, match=message):
        parse_project(content)


def test_an_oversized_file_is_refused_unread(tmp_path):
    with (tmp_path / "big.json").open("wb") as file:
        file.truncate(201 * 2**20)
    with pytest.raises(InputError, match="limit of 200 MB"):
        read_project(tmp_path / "big.json")
