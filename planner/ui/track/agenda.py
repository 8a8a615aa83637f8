"""Today's list on screen. Each row has the one step that deals with it."""

from dataclasses import replace

import streamlit as st

from planner import wording
from planner.advice.advice import worth
from planner.advice.agenda import Agenda
from planner.advice.cutting import Cut
from planner.advice.recovery import is_likely_late
from planner.advice.rescheduling import Hurry
from planner.desk.borrowing import best_swap
from planner.planning import Plan
from planner.report.action import Action, Overdue
from planner.report.actions import actions
from planner.report.open_orders import jobs_served
from planner.report.recovery import swap_action
from planner.ui import charts, inputs, session, to_do
from planner.ui.text import literal

_AT_ONCE = 10


def show_agenda(plan: Plan, todo: Agenda) -> None:
    for action in charts.paged(actions(plan, todo, _from_other_jobs(plan)), "agenda", _AT_ONCE):
        whose = f"**{literal(action.supplier)}**: " if action.supplier else ""
        whose += _also_for(plan, action)
        with to_do.row(_with_gain(plan, action), whose, plan.project.currency):
            to_do.show_step(plan, action, session.job_key("step"), inputs.save_and_rerun)


def _from_other_jobs(plan: Plan) -> list[Action]:
    desk, job_id = session.browser_tab().desk, session.address()
    if not (is_likely_late(plan) and job_id in desk.live and desk.live[1:]):
        return []
    with st.spinner("Trying other jobs' pieces…"):
        found = best_swap(desk, job_id)
    return [swap_action(desk, *found)] if found else []


def _with_gain(plan: Plan, action: Action) -> Action:
    """A cut's cash is not all profit if stock takes its place. Only rows in view are priced."""
    if not (isinstance(action.subject, Cut) and action.subject.from_stock):
        return action
    gain = wording.money(worth(plan, action.subject), plan.project.currency, signed=True)
    return replace(action, text=f"{action.text}. The stock is used up, so profit moves by {gain}")


def _also_for(plan: Plan, action: Action) -> str:
    """The other jobs that the action's order serves, in Markdown."""
    browser_tab = session.browser_tab()
    match action.subject:
        case (
            Hurry(orders=[position])
            | Overdue(places=[(position, _), *_])
            | Cut(place=(position, _))
        ):
            line = plan.project.purchase_orders[position].lines[0]
        case _:
            return ""
    order, desk = browser_tab.desk.book.order_of.get(line.id), browser_tab.desk
    others = [x for x in jobs_served(desk, order) if x != session.address()] if order else []
    return f"(also for {literal(wording.listed(list(map(desk.name, others))))}) " * bool(others)
