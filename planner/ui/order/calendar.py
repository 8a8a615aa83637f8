"""Working days, public holidays and the plant's closures."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from functools import cache
from typing import Any

import streamlit as st
from holidays.registry import COUNTRIES

from planner import wording
from planner.project import Project
from planner.project.calendar import WEEKDAYS, countries
from planner.project.edit import changed
from planner.ui import inputs, session
from planner.ui.defaults import with_region
from planner.ui.order.closures import Span, show_closures


def calendar_in_words() -> str:
    project = session.project()
    calendar = project.calendar
    days = [day for day in WEEKDAYS if day in calendar.workdays]
    code, _, region = calendar.country.partition("-")
    country, within = _country_names().get(code), f" ({region})" if region else ""
    holidays = f"{country}{within} holidays" if country else "no public holidays"
    if years := _years_without_holidays():
        holidays = f"no holidays known for {country} in {years}"
    closed = f", closed on {wording.days(len(calendar.holidays))}" if calendar.holidays else ""
    week = "Mon to Fri" if tuple(days) == WEEKDAYS[:5] else ", ".join(days)
    return f"{week}, {holidays}{closed}"


def show_calendar() -> None:
    calendar = session.project().calendar
    inputs.bound(
        st.pills,
        "Working days",
        list(calendar.workdays),
        lambda project, days: _with_calendar(project, workdays=days),
        key="workdays",
        options=WEEKDAYS,
        selection_mode="multi",
    )
    _show_holidays(calendar.country)
    if years := _years_without_holidays():
        st.warning(
            f"No public holidays are known for this country in {years}, so the plan may order on "
            "one. Add them below as closures."
        )
    show_closures("Plant", _as_spans(calendar.holidays), _with_closures, "plant closures")


def _years_without_holidays() -> str:
    project, today = session.project(), session.today()
    due = max(project.order.due_date or today, today)
    years = project.calendar.years_without_holidays(today, due)
    return wording.listed([str(year) for year in years])


def _show_holidays(code: str) -> None:
    country, _, region = code.partition("-")
    names = _country_names()
    first, second = st.columns([2, 1])
    with first:
        inputs.bound(
            st.selectbox,
            "Public holidays",
            country,
            lambda project, chosen: _with_calendar(project, country=with_region(chosen)),
            key="country",
            options=["", *names],
            format_func=lambda option: names.get(option, "None"),
        )
    if country and countries()[country]:
        with second:
            inputs.bound(
                st.selectbox,
                "Region",
                f"{country}-{region}" if region else country,
                lambda project, chosen: _with_calendar(project, country=chosen),
                key=f"region of {country}",
                options=[country, *(f"{country}-{each}" for each in countries()[country])],
                format_func=lambda option: option.partition("-")[2] or "Nationwide only",
            )


def _as_spans(days: Iterable[date]) -> list[Span]:
    spans: list[Span] = []
    for day in sorted(set(days)):
        follows = spans and (day - spans[-1][1]).days == 1
        spans.append((spans.pop()[0] if follows else day, day))
    return spans


def _with_closures(project: Project, spans: list[Span]) -> Project:
    days = {first + timedelta(n) for first, last in spans for n in range((last - first).days + 1)}
    return _with_calendar(project, holidays=sorted(days))


def _with_calendar(project: Project, **fields: Any) -> Project:
    return changed(project, calendar=changed(project.calendar, **fields))


@cache
def _country_names() -> dict[str, str]:
    """Countries' names by code. The library spells each as one word: NewZealand."""
    names = {code: _spaced(name) for name, code, *_ in COUNTRIES.values()}
    return dict(sorted(names.items(), key=lambda job: job[1].casefold()))


def _spaced(name: str) -> str:
    words = re.findall("[A-Z]+(?![a-z])|(?:Mc)?[A-Z][a-z]*", name)
    return " ".join(word.lower() if word in ("And", "Da", "Of", "The") else word for word in words)
