from functools import partial

import pytest

from planner.errors import InputError
from planner.files.cells import typed

dollars = partial(typed.typed_money, currency="$")
penalty = partial(typed.typed_money, currency="$", price=480, daily=True)
five_day_week = partial(typed.typed_working_days, per_week=5)
yearly = partial(typed.typed_percent, yearly=True)
breaks = partial(typed.typed_price_breaks, currency="$")


@pytest.mark.parametrize(
    ("read", "text", "value"),
    [
        (penalty, "1%", 4.8),
        (penalty, "0,5 % of the price per day", 2.4),
        (penalty, "3.5% a week", 2.4),
        (penalty, "$70/unit/week", 10),
        (dollars, "$4.50", 4.5),
        (dollars, "4,50 USD each", 4.5),
        (dollars, "-$3", -3),
        (dollars, "$1,200", 1200),
        (dollars, "1.234,50", 1234.5),
        (dollars, " ", None),
        (partial(typed.typed_money, currency="EUR"), "12,- €", 12),
        (partial(typed.typed_money, currency="R"), "R 45", 45),
        (typed.typed_count, "1,200", 1200),
        (typed.typed_count, "1 200 pcs", 1200),
        (typed.typed_count, "2,5", 2.5),
        (typed.typed_amount, "2x", 2),
        (typed.typed_percent, "12,5 %", 12.5),
        (yearly, "20% a year", 20),
        (five_day_week, "2 wks", 10),
        (five_day_week, "3 days", 3),
        (five_day_week, "14 calendar days", 10),
        (five_day_week, "1 month", 22),
        (partial(typed.typed_working_days, per_week=6), "1,5 weeks", 9),
        (typed.typed_days, "6 weeks", 42),
        (typed.typed_days, "-1 wk", -7),
        (typed.typed_days, "10 working days", 14),
        (breaks, "100 pcs: $4.50; 500: 4.10", ((100, 4.5), (500, 4.1))),
    ],
)
def test_a_unit_that_suits_the_field_is_understood(read, text, value):
    assert read(text) == value


@pytest.mark.parametrize(
    ("read", "text", "question"),
    [
        (dollars, "1%", "“%” is not understood"),
        (dollars, "€4.50", "is in €, and this job is in"),
        (dollars, "4.50/m", "“/m” is not understood"),
        (dollars, "45 per 100", "“per 100” is not understood"),
        (dollars, "1,200", "write 1200 or 1.2"),
        (dollars, "$", "must be a number"),
        (penalty, "2% a month", "one unit and one day"),
        (typed.typed_count, "1.000", "write 1 or 1000"),
        (typed.typed_count, "5 rolls", "“rolls” is not understood"),
        (typed.typed_count, "10%", "“%” is not understood"),
        (typed.typed_count, "6-8", "is not understood"),
        (typed.typed_amount, "250 mm", "“mm” is not understood"),
        (typed.typed_amount, "1,250", "two ways"),
        (typed.typed_percent, "$5", "is not understood"),
        (yearly, "2% a month", "a percentage a year"),
        (five_day_week, "8 hours", "“hours” is not understood"),
        (typed.typed_days, "5 pcs", "“pcs” is not understood"),
        (typed.typed_number, "5 kg", "“kg” is not understood"),
        (breaks, "100: 5%", "“%” is not understood"),
        (breaks, "100: £4.50", "is in £"),
    ],
)
def test_any_other_is_asked_about(read, text, question):
    with pytest.raises(InputError, match=question):
        read(text)
