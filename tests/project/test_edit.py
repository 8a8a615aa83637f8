"""A refused value is named: by its keys for a job file, and by its label for a page."""

import pytest

from planner.project.contract import Release
from planner.project.edit import FieldError, build, changed, with_order
from tests.projects import TODAY, placed, project


@pytest.mark.parametrize(
    ("edit", "keys", "words"),
    [
        (lambda x: with_order(x, price=True), "price", "Selling price per unit must be a number."),
        (
            lambda x: with_order(x, damages={"rate": 0.01, "grace_days": -1}),
            "damages.grace_days",
            "Days of grace must be 0 or more.",
        ),
        (
            lambda x: with_order(x, demand={"kind": "normal", "mean": 5, "sd": -1}),
            "demand.normal.sd",
            "Standard deviation must be 0 or more.",
        ),
        (
            lambda x: changed(x, calendar={"workdays": []}),
            "calendar.workdays",
            "Working days: choose at least one working day.",
        ),
        (
            lambda x: changed(x, calendar={"holidays": [TODAY, "soon"]}),
            "calendar.holidays[1]",
            "Holidays, entry 2 must be a date such as 2027-03-31.",
        ),
        (
            lambda _: build(Release, {"due_date": TODAY, "quantity": 1.5}),
            "quantity",
            "Quantity must be a whole number.",
        ),
    ],
)
def test_a_refused_value_is_named(edit, keys, words):
    with pytest.raises(FieldError) as refused:
        edit(project())
    assert str(refused.value).startswith(f"{keys}: ")
    assert refused.value.in_words == words


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ({"promised_on": 5}, "first promise (promised_on) must be a date"),
        ({"unit_cost": -1}, "unit cost must be 0 or more"),
        ({"receipts": [{"on": TODAY, "quantity": -1}]}, "receipt 1 quantity must be 0 or more"),
        ({"Colour": "red"}, "Colour is not a known key"),
    ],
)
def test_a_refused_value_on_an_order_is_named_with_its_order_and_line(line, words):
    with pytest.raises(FieldError) as refused:
        project(orders=[placed(number="7", **line)])
    assert refused.value.remedy.startswith(f"order 7, line 1 (A): {words}")
    assert refused.value.in_words == f"{refused.value.remedy}."
