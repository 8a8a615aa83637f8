"""What if: the cost surface and the safety times, under sliders."""

from collections.abc import Callable

import streamlit as st

import planner.ui.preload  # noqa: F401
from planner.advice.adopting import freed
from planner.advice.what_if import Scenario, with_scenario
from planner.desk.desk import with_stock_of
from planner.errors import InputError
from planner.ui import results, session, shell
from planner.ui.what_if import answer, guesses, policies, sliders, surface


def reset() -> None:
    sliders.reset_sliders()
    surface.forget_choice()


def show_page() -> None:
    heading = st.container(horizontal=True, vertical_alignment="center")
    heading.header("What if")
    saved = results.current_plan()
    view = surface.choose_view(heading)
    scenario = sliders.show_sliders(saved, heading)
    with st.container(key="what-if"):
        chart, figures, safety = (
            st.container(key=f"what-if-{name}", gap="xsmall")
            for name in ("surface", "figures", "safety")
        )

    with st.spinner("Planning…"):
        try:
            free = results.plan_of(results.derived(freed, saved).project)
            supposed = session.browser_tab().supposing(with_scenario(saved.project, scenario))
            plan = results.plan_of(supposed)
            best = results.plan_of(with_stock_of(with_scenario(free.project, scenario), supposed))
        except InputError as error:
            figures.button("Reset", on_click=reset)
            raise InputError(f"These values cannot be planned. {error}") from error
        moved, point = scenario != Scenario(), surface.chosen(plan)
        comparison = answer.compare(saved, plan, best, point)
        # The browser goes over the whole page for each batch that it gets, even a spinner's end.
        # So it gets two: one chart, to draw while the surface is computed, and then all the rest.
        with safety:
            answer.show_safety_times(comparison)
        with chart:
            surface.show_surface(free, plan, best, view)

    with figures:
        answer.show_summary(comparison)
        with st.container(horizontal=True, gap="xsmall"):
            answer.adopt_button(comparison, plan, moved=moved)
            st.button("Reset", on_click=reset, disabled=not (moved or point), key="reset")
            if plan is not best:
                st.button("Show the best plan", on_click=surface.choose_the_best, args=(plan, best))
        answer.show_adopting(comparison, plan, moved=moved)
    sections: dict[str, Callable[[], None]] = {
        "Order dates and safety times of every part": lambda: answer.show_parts(comparison),
        "Which guess matters most?": lambda: guesses.show_guesses(best),
        "Other ways of ordering": lambda: policies.show_policies(best),
    }
    for title, show in sections.items():
        if (fold := st.expander(title, key=title, on_change="rerun")).open:
            with fold:
                show()


shell.enter()
shell.run_alone(show_page)
