from datetime import date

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
        ("UTC", "en-GB", "GB"),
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
