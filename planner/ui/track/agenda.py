"""Today's list on screen. Each row has the one step that deals with it."""

import streamlit as st

from planner import wording
from planner.advice.advice import worth
from planner.advice.agenda import Agenda
from planner.advice.cutting import Cut
from planner.advice.recovery import is_likely_late
from planner.advice.rescheduling import Hurry
from planner.desk.borrowing import best_swap
from planner.planning import Plan
from planner.report.action import TO_GAIN, Action, Overdue
from planner.report.actions import actions
from planner.report.open_orders import jobs_served
from planner.report.recovery import swap_action
from planner.ui import charts, inputs, session, to_do


def show_agenda(plan: Plan, todo: Agenda) -> None:
    if not (found := actions(plan, todo, _from_other_jobs(plan))):
        return
    rows = to_do.show_headings("job")
    for action in charts.paged(found, "agenda", to_do.AT_ONCE):
        priced, jobs = _with_gain(plan, action), _also_for(plan, action)
        with rows, to_do.row(priced, jobs, plan.project.currency):
            to_do.show_step(plan, action, session.job_key("step"), inputs.save_and_rerun)
    if sum(action.meaning == TO_GAIN for action in found) > 1:
        st.caption(
            "Each gain is the rise in expected profit from that step alone. They do not add up."
        )


def _from_other_jobs(plan: Plan) -> list[Action]:
    desk, job_id = session.browser_tab().desk, session.address()
    if not (is_likely_late(plan) and job_id in desk.live and desk.live[1:]):
        return []
    with st.spinner("Trying other jobs' pieces…"):
        found = best_swap(desk, job_id)
    return [swap_action(desk, *found)] if found else []


def _with_gain(plan: Plan, action: Action) -> Action:
    """Adds the change in profit to a cut that uses up stock, as that is less than its cash."""
    if not (isinstance(action.subject, Cut) and action.subject.from_stock):
        return action
    gain = wording.money(worth(plan, action.subject), plan.project.currency, signed=True)
    return action.explained(f"The stock is used up, so profit moves by {gain}")


def _also_for(plan: Plan, action: Action) -> str:
    """The other jobs that still wait for pieces of the action's order, in words."""
    match action.subject:
        case (
            Hurry(orders=[position])
            | Overdue(places=[(position, _), *_])
            | Cut(place=(position, _))
        ):
            line = plan.project.purchase_orders[position].lines[0]
        case _:
            return ""
    desk = session.browser_tab().desk
    order = desk.book.order_of.get(line.id)
    waiting = jobs_served(desk, order, waiting=True) if order else []
    others = [x for x in waiting if x != session.address()]
    return f"also for {wording.listed(list(map(desk.name, others)))}" * bool(others)
