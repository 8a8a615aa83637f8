"""Today's list on screen. Each row has the one step that deals with it."""

from planner import wording
from planner.advice.agenda import Agenda
from planner.advice.cutting import Cut
from planner.advice.hurrying import Hurry
from planner.planning import Plan
from planner.report.actions import Action, actions
from planner.report.open_orders import jobs_served
from planner.ui import charts, inputs, session, to_do
from planner.ui.text import literal

_AT_ONCE = 4


def show_agenda(plan: Plan, todo: Agenda) -> None:
    for action in charts.paged(actions(plan, todo), "agenda", _AT_ONCE):
        whose = f"**{literal(action.supplier)}**: " if action.supplier else ""
        whose += _also_for(plan, action)
        with to_do.row(action, whose, plan.project.currency):
            to_do.show_step(plan, action, session.job_key("step"), inputs.save_and_rerun)


def _also_for(plan: Plan, action: Action) -> str:
    """The other jobs that the action's order serves, in Markdown."""
    browser_tab = session.browser_tab()
    match action.subject:
        case Hurry(order=position) | Cut(place=(position, _)):
            line = plan.project.purchase_orders[position].lines[0]
        case _:
            return ""
    order, desk = browser_tab.desk.book.order_of.get(line.id), browser_tab.desk
    others = [x for x in jobs_served(desk, order) if x != session.address()] if order else []
    return f"(also for {literal(wording.listed(list(map(desk.name, others))))}) " * bool(others)
