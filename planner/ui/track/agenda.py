"""Today's list on screen. Each row has the one step that deals with it."""

from planner.advice.agenda import Agenda
from planner.planning import Plan
from planner.report.actions import actions
from planner.ui import charts, inputs, session, to_do
from planner.ui.text import literal

_AT_ONCE = 4


def show_agenda(plan: Plan, todo: Agenda) -> None:
    for action in charts.paged(actions(plan, todo), "agenda", _AT_ONCE):
        whose = f"**{literal(action.supplier)}**: " if action.supplier else ""
        with to_do.row(action, whose, plan.project.currency):
            to_do.show_step(plan, action, session.job_key("step"), inputs.save_and_rerun)
