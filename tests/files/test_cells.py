"""The parsers of single cells. Hypothesis is seeded in conftest.py."""

import math
from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner import InputError
from planner.files.cells.dates import NO_DATE, UNREADABLE, as_day, date_readings
from planner.files.cells.durations import parse_days, unit_of_heading
from planner.files.cells.numbers import decimal_marks, is_ambiguous, parse_number
from planner.files.cells.price_breaks import format_price_breaks, parse_price_breaks

MOMENTS = st.datetimes(datetime(1990, 1, 1), datetime(2048, 12, 30)).filter(
    lambda when: when.year != 1999  # 31/12/99 stands for none.
)
TIMES = st.sampled_from(["", " %H:%M", " %H:%M:%S", " %I:%M:%S %p", " %H:%M:%S.%f", " %H:%M +0200"])
PLAIN_DATES = ["%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%d-%b-%y", "%d %B %Y", "%b %d, %Y", "%d%b%Y"]
PLAIN_DATES += ["%A, %B %d, %Y", "%a %d %b %Y"]
NEARLY_VALUES = st.lists(st.sampled_from([*"0123456789 .,-/:'+e$€(wT٣²年", "jan", "2025"])).map(
    "".join
)


@given(MOMENTS, st.sampled_from(PLAIN_DATES), TIMES)
def test_a_spelling_that_shows_its_order_has_one_reading(when, spelling, time):
    assert date_readings(when.strftime(spelling + time)) == (as_day(when.date()),) * 3


@given(MOMENTS, st.sampled_from("/.-"), st.sampled_from(["%Y", "%y"]), st.booleans(), TIMES)
def test_a_numeric_date_is_read_both_ways(when, mark, year, padded, time):
    day, month = (f"{number:02}" if padded else str(number) for number in (when.day, when.month))
    day_first = date_readings(when.strftime(mark.join([day, month, year]) + time))
    month_first = date_readings(when.strftime(mark.join([month, day, year]) + time))
    assert day_first[0] == month_first[1] == as_day(when.date())
    swapped = as_day(date(when.year, when.day, when.month)) if when.day <= 12 else UNREADABLE
    assert day_first[1] == month_first[0] == swapped


@given(MOMENTS, st.sampled_from(["", ".0", ".75", ",5"]))
def test_a_serial_number_counts_from_the_end_of_1899(when, fraction):
    serial = (when.date() - date(1899, 12, 30)).days
    assert date_readings(f"{serial}{fraction}") == (as_day(when.date()),) * 3


@pytest.mark.parametrize(
    "text",
    ["3. März 2025", "3 de marzo de 2025", "lundi 3 mars 2025", "March 3rd, 2025", "2025年3月3日"],
)
def test_dates_in_words(text):
    assert set(date_readings(text)) == {as_day(date(2025, 3, 3))}


def test_placeholders_are_no_date_and_fragments_are_unreadable():
    for text in (
        "",
        "-",
        "n/a",
        "00.00.0000",
        "0",
        "1900-01-01",
        "31/12/9999",
        "1753-01-01",
        "TBD",
    ):
        assert set(date_readings(text)) == {NO_DATE}, text
    for text in ("6-Jan", "March 2025", "2025-02-30", "12:30", "########", "soon", "120"):
        assert set(date_readings(text)) == {UNREADABLE}, text


@given(
    st.integers(0, 10**11),
    st.integers(0, 4),
    st.sampled_from([",.", ".,", " ,", "\xa0,", "\u202f,", "'.", "_.", "_,"]),
    st.sampled_from(["{}", "${}", "{} €", "EUR {}", "£ {}", "{} pcs", "-{}", "({})", "{}-"]),
)
def test_a_number_survives_any_marks_and_signs(digits, decimals, marks, form):
    value, (group, decimal) = digits / 10**decimals, marks
    text = f"{value:,.{decimals}f}".translate({ord(","): group.strip("_"), ord("."): decimal})
    cell = form.format(text)
    expected = -value if "-" in form or "(" in form else value
    assert parse_number(cell, decimal) == expected
    # With the wrong mark in mind, the value is still right or else known to be in doubt.
    assert is_ambiguous(cell) or parse_number(cell, ".,".replace(decimal, "")) == expected
    assert decimal_marks([cell]) <= {decimal}


@pytest.mark.parametrize("text", ["", "1.2.3", "1,23,4", "12 34", "3-5", "1/2", "inf", "1e999"])
def test_what_is_not_a_number(text):
    assert math.isnan(parse_number(text))


@given(NEARLY_VALUES)
def test_no_text_breaks_a_parser(text):
    assert not math.isinf(parse_number(text))
    assert not parse_days(text) < 0
    for day in date_readings(text):
        assert day in (NO_DATE, UNREADABLE) or 0 < day < as_day(date(2100, 1, 1))


def test_lead_times_are_whole_calendar_days():
    expected = {"12": 12, "2W": 14, "21 Weeks": 147, "6-8 weeks": 56, "10 working days": 14}
    expected |= {"3 business days": 5, "1.5 wks": 11, "2 months": 60, "ca. 3 Wochen": 21}
    expected |= {"next day": 1, "5 days to 2 weeks": 14}
    assert {text: parse_days(text) for text in expected} == expected
    assert all(math.isnan(parse_days(text)) for text in ("Not Available", "2025-06-08", "-3"))


def test_a_heading_gives_the_unit():
    expected = {"Lead Time in Weeks": "weeks", "LeadTimeDays": "days", "Lead time": None}
    expected |= {"Lieferzeit (AT)": "working-days", "Lead time at supplier": None}
    expected |= {"Lead time days (business)": "working-days"}
    assert {heading: unit_of_heading(heading) for heading in expected} == expected


@given(st.dictionaries(st.integers(1, 10**7), st.floats(0, 1e6), max_size=4))
def test_price_breaks_come_back_exactly(breaks):
    pairs = tuple(sorted(breaks.items()))
    assert parse_price_breaks(format_price_breaks(pairs)) == pairs


@pytest.mark.parametrize("text", ["100", "100: cheap", "100: 1,250", "100: 2; 100: 3"])
def test_doubtful_price_breaks_are_refused(text):
    with pytest.raises(InputError, match="price"):
        parse_price_breaks(text)
