"""Plans and what is derived from them, as the pages ask for them."""

import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import TypeVar

import streamlit as st

from planner.desk import plans
from planner.errors import InputError
from planner.planning import Plan, missing_inputs
from planner.progress import Progress
from planner.project import Project
from planner.ui import session
from planner.ui.navigation import link_to
from planner.ui.text import literal

T = TypeVar("T")

_SECONDS_BEFORE_PROGRESS = 0.7


def plan_of(project: Project) -> Plan:
    return plans.plan_of(project, session.today())


def derived(compute: Callable[..., T], plan: Plan, *arguments: Hashable, progress: str = "") -> T:
    """`compute(plan, *arguments)`, remembered for as long as the plan is.

    With `progress`, a bar with those words appears if it takes long.
    """

    def result() -> T:
        if not progress:
            return compute(plan, *arguments)
        with progress_bar(progress) as report:
            return compute(plan, *arguments, progress=report)

    return plans.remembered(plan, (compute, arguments), result)


def current_plan() -> Plan:
    """The open project's plan. If it has none, say what to do and end the page."""
    project = session.project()
    if project.is_quote:
        st.info("This job is only a quote. It is planned and tracked once it is won.")
        link_to("plan", "Go to the quote")
        st.stop()
    if missing := missing_inputs(project):
        show_missing(missing)
    else:
        try:
            with st.spinner("Planning…"):
                return plan_of(project)
        except InputError as error:
            st.error(literal(error))
    link_to("order", "Go to Order and parts")
    return st.stop()


def show_missing(missing: list[str]) -> None:
    st.info(literal(f"The plan still needs {'; '.join(missing)}."))


@contextmanager
def progress_bar(words: str) -> Iterator[Progress]:
    place, start = st.empty(), time.monotonic()

    def report(share: float) -> None:
        if time.monotonic() - start > _SECONDS_BEFORE_PROGRESS:
            place.progress(share, words)

    yield report
    place.empty()
