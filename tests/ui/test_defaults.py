from datetime import date
from zoneinfo import available_timezones

import numpy as np
import pytest

from planner.ui.defaults import new_project

TODAY = date(2026, 12, 21)


@pytest.mark.parametrize(
    ("zone", "locale", "country"),
    [
        ("Europe/Berlin", "en-US", "DE"),
        ("Europe/Oslo", "en-US", "NO"),
        ("Asia/Calcutta", "en-US", "IN"),
        ("UTC", "en-GB", "GB-ENG"),
        ("UTC", "es-419", ""),
        (None, None, ""),
    ],
)
def test_a_new_project_is_closed_on_christmas_day_and_takes_time_to_assemble(zone, locale, country):
    project = new_project(TODAY, zone, locale)
    assert project.calendar.country == country
    days = project.calendar.working_days(TODAY, date(2027, 6, 1))
    assert not np.is_busday("2026-12-25", busdaycal=days)
    assert project.order.assembly_days == 5


@pytest.mark.parametrize(
    ("zone", "holiday"),
    [
        ("Europe/London", "2027-03-29"),
        ("Europe/Zurich", "2027-03-29"),
        ("Australia/Sydney", "2027-06-14"),
        ("Australia/Perth", "2027-06-07"),
        ("America/Toronto", "2027-05-24"),
        ("Europe/Madrid", "2027-03-25"),
    ],
)
def test_a_holiday_that_is_listed_only_by_region_is_kept(zone, holiday):
    days = new_project(TODAY, zone, "en-US").calendar.working_days(TODAY, date(2027, 12, 1))
    assert np.is_busday(holiday)
    assert not np.is_busday(holiday, busdaycal=days)


def test_every_time_zone_gives_a_calendar():
    found = {new_project(TODAY, zone, None).calendar.country for zone in available_timezones()}
    assert {"AU-TAS", "CA-YT", "MY-13", "ES-CE"} < found
