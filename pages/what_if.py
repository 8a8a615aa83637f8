"""What if: the cost surface and the safety times, under sliders."""

from collections.abc import Callable

import streamlit as st

from planner.advice.adopting import freed
from planner.advice.what_if import Scenario, with_scenario
from planner.desk.office import with_stock_of
from planner.errors import InputError
from planner.ui import results, session, shell
from planner.ui.text import literal
from planner.ui.what_if import answer, guesses, policies, sliders, surface


def reset() -> None:
    sliders.reset_sliders()
    surface.forget_choice()


shell.enter()
heading = st.container(horizontal=True, vertical_alignment="center")
heading.header("What if")
saved = results.current_plan()
view = surface.choose_view(heading)
scenario = sliders.show_sliders(saved, heading)

try:
    with st.spinner("Planning…"):
        free = results.plan_of(results.derived(freed, saved).project)
        plan = results.plan_of(
            session.workspace().supposing(with_scenario(saved.project, scenario))
        )
        best = results.plan_of(with_stock_of(with_scenario(free.project, scenario), plan.project))
except InputError as error:
    heading.button("Reset", on_click=reset)
    st.error(f"These values cannot be planned. {literal(error)}")
    st.stop()

moved, point = scenario != Scenario(), surface.chosen(plan)
heading.button("Reset", on_click=reset, disabled=not (moved or point))
left, right = st.columns([7, 3])
comparison = answer.compare(saved, plan, best, point)
# The quicker half first, so that the browser draws it while the surface is computed.
with right:
    answer.show_answer(comparison, plan, heading, moved=moved)
with left:
    surface.show_surface(free, plan, best, view)

sections: dict[str, Callable[[], None]] = {
    "Order dates and safety times of every part": lambda: answer.show_parts(comparison),
    "Which guess matters most?": lambda: guesses.show_guesses(best),
    "Other ways of ordering": lambda: policies.show_policies(best),
}
for title, show in sections.items():
    with (section := st.expander(title, key=title, on_change="rerun")):
        if section.open:
            show()
