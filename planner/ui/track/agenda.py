"""Today's list on screen."""

import pandas as pd
import streamlit as st

from planner import wording
from planner.planning import Plan, agenda, tables
from planner.planning.tracking import mark_ordered
from planner.ui import inputs
from planner.ui.columns import date_column, lines_table, show_table
from planner.ui.results import derived
from planner.ui.text import literal

_AT_RISK = "Money at risk"
_COMING_DAYS = 7


def today_in_words(plan: Plan) -> str:
    now, late = agenda.to_order(plan), agenda.overdue(plan)
    upcoming = [line.order_date for line in plan.lines if line.to_place and line.order_date]
    dates = plan.model.dates
    when = "today" if dates.first_order == dates.today else f"on {wording.day(dates.first_order)}"
    if now:
        ordering = f"Order {wording.count(len(now), 'part')} {when}."
    elif upcoming:
        ordering = f"Nothing to order until {wording.day(min(upcoming))}."
    else:
        ordering = "Nothing is left to order."
    if not late:
        return f"{ordering} Nothing is overdue."
    return f"{ordering} {wording.count(len(late), 'order is', 'orders are')} overdue."


def show_orders_due(plan: Plan) -> None:
    due = agenda.to_order(plan, _COMING_DAYS)
    if not due:
        return
    st.subheader("To order within a week")
    show_table(lines_table(due, tables.ORDER_COLUMNS), plan.project.currency)
    now = set(agenda.to_order(plan))
    if now and st.button(f"Mark the {wording.count(len(now), 'part')} due now as ordered today"):
        parts = [index for index, line in enumerate(plan.lines) if line in now]
        today = plan.model.dates.today
        inputs.save_and_rerun(lambda _: mark_ordered(plan, parts, today), "marking as ordered")


def show_overdue(plan: Plan) -> None:
    if not (late := agenda.overdue(plan)):
        return
    today = plan.model.dates.today
    st.subheader("Overdue")
    table = lines_table(late, ["Supplier", "Part"])
    table["Days overdue"] = [(today - (line.deliver_by or today)).days for line in late]
    table["Likely arrival"] = [line.likely_arrival for line in late]
    table[tables.RISK] = [line.risk for line in late]
    table[_AT_RISK] = [line.money_at_risk for line in late]
    config = {"Likely arrival": date_column()}
    show_table(table, plan.project.currency, amounts=[_AT_RISK], column_config=config)
    st.caption("If a supplier gives you a new date, enter it under “New promise” below.")


def show_chases(plan: Plan) -> None:
    if not any(line.component.placed and line.money_at_risk for line in plan.lines):
        return
    st.subheader("To chase")
    answer = st.container()
    days = st.number_input("If it came this many days sooner", 1, 365, 7, width=240, key="sooner")
    chases = derived(agenda.to_chase, plan, days, progress="Valuing each order…")
    worth = "Most worth paying"
    table = pd.DataFrame(
        {
            "Supplier": chase.lines[0].component.supplier,
            "Part": wording.listed([line.component.part for line in chase.lines]),
            tables.RISK: chase.lines[0].risk,
            _AT_RISK: chase.money_at_risk,
            worth: chase.worth,
        }
        for chase in chases
    )
    if not chases:
        return
    currency = plan.project.currency
    best = max(range(len(chases)), key=lambda row: chases[row].worth)
    if chases[best].worth < wording.HALF_A_CENT:
        answer.write(f"No order is worth paying for to get it {wording.days(days)} sooner.")
    else:
        amount = wording.money(chases[best].worth, currency)
        sooner = f"{table['Part'][best]} {wording.days(days)} sooner"
        answer.write(literal(f"Getting {sooner} is worth up to {amount}."))
    show_table(table, currency, amounts=[_AT_RISK, worth])
    st.caption(
        f"Up to {agenda.MOST_CHASED} orders, by their share of the expected cost of delay. Getting "
        "one sooner is worth little if it would only sit in stock, waiting for the others."
    )


def show_waiting(plan: Plan) -> None:
    waiting = derived(agenda.can_wait, plan)
    if not waiting.until:
        return
    st.subheader("Can wait")
    st.markdown(
        literal(
            f"The kit will probably be {wording.days(plan.days_late(0.5))} late anyway. Putting "
            f"off these orders saves {wording.money(waiting.saving, plan.project.currency)}."
        )
    )
    table = lines_table([line for line, _ in waiting.until], ["Supplier", "Part", "Order by"])
    table["Can wait until"] = [day for _, day in waiting.until]
    show_table(table, plan.project.currency, column_config={"Can wait until": date_column()})
