"""One supplier's or part's forecast, drawn over the deliveries that it rests on."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from planner import wording
from planner.errors import InputError
from planner.forecast import Forecast
from planner.forecast.components import fitted
from planner.forecast.pmf import quantile
from planner.forecast.scorecard import BAD_CASE
from planner.limits import MAX_QUOTED_DAYS
from planner.names import name_key
from planner.project import Project
from planner.ui import charts
from planner.ui.history import figures, matches, overrule
from planner.ui.history.subject import Subject
from planner.ui.history.suppliers import CHOSEN
from planner.ui.picking import pick
from planner.ui.text import literal

_SHARES = {0.5: "half of", BAD_CASE: "19 in 20", 0.99: "99 in 100"}


def show_supplier(project: Project, table: pd.DataFrame) -> None:
    if table.empty:
        return
    subject, on_record = _choose(project, table)
    try:
        forecast = subject.forecast()
    except InputError as error:
        st.error(f"No forecast for {literal(subject.title)}: {literal(error)}")
    else:
        st.markdown(_sentence(subject, forecast))
        _draw(subject, forecast, on_record)
    overrule.show_editor(subject)
    _list_overruled(project)


def _choose(project: Project, table: pd.DataFrame) -> tuple[Subject, bool]:
    """The supplier or part picked, and whether the history has a record of that supplier."""
    names = table["supplier"].tolist()
    if st.session_state.get(CHOSEN) not in names:
        st.session_state[CHOSEN] = names[0]
    supplier_column, part_column, match_column = st.columns(3)
    name = supplier_column.selectbox("Supplier", names, format_func=wording.supplier, key=CHOSEN)
    row = table.iloc[names.index(name)]
    key = name_key(name)
    parts = [i for i, part in enumerate(project.components) if name_key(part.supplier) == key]
    quotes = pd.Series([project.components[i].quoted_days for i in parts], dtype=float)
    usual = row.get("typical_quote", float("nan"))
    usual = quotes.median() if pd.isna(usual) else usual
    quote = None if pd.isna(usual) else min(round(usual), MAX_QUOTED_DAYS)
    subject = Subject(project, name, row["history_name"], quote)
    if parts:
        with part_column:
            position = pick(
                "Part",
                {i: project.components[i].part for i in parts},
                index=None,
                placeholder="All its parts",
                key=f"history part of {key}",
            )
        if position is not None:
            quote = project.components[position].quoted_days
            subject = replace(subject, position=position, quote=quote)
    is_matched = name_key(subject.history_name) != key
    if (fit := fitted(project)) and name and (is_matched or not row["on_record"]):
        with match_column:
            matches.choose(fit, name, subject.history_name if is_matched else None)
    return subject, row["on_record"]


def _sentence(subject: Subject, forecast: Forecast) -> str:
    pmf, quote = forecast.pmf, subject.quote
    # Where two shares fall on one day, the larger says it all.
    shares = {quantile(pmf, level): words for level, words in _SHARES.items()}
    (first, most), *others = shares.items()
    waits = [f"{most.capitalize()} orders arrive within **{wording.days(first)}**"]
    waits += [f"{words} within **{wording.days(days)}**" for days, words in others]
    sentences = f"{wording.listed(waits)}. {literal(wording.sentence(forecast.record))}"
    if quote is None:
        return sentences
    chance = wording.percent(1 - pmf[quote + 1 :].sum() if pmf[: quote + 1].any() else 0)
    return f"Quoted at {wording.days(quote)}, an order is **{chance}** likely on time. {sentences}"


def _draw(subject: Subject, forecast: Forecast, on_record: bool) -> None:
    fit = None if forecast.basis == "assumed" else fitted(subject.project)
    past = fit.as_if_quoted(subject.history_name, subject.quote) if fit else None
    whose = "Its deliveries" if on_record else "All suppliers' deliveries"
    chances = ["How likely each lead time is."]
    waits = ["How many orders are still missing after so many days. This sets the safety days."]
    if fit and past is not None:
        with_quotes = subject.quote is not None and len(past.quoted) > 0
        if with_quotes:
            chances.append("Deliveries with other quoted lead times are adjusted to this one.")
        elif subject.quote is not None:
            chances.append("The history has no promised dates, so the forecast also uses this one.")
        if past.is_open.any():
            waits.append("Orders that have not come yet are included.")
        pool = fit.with_quotes if with_quotes else fit.without_quotes
        if pool.settings.fades and forecast.basis != "buyer":
            waits.append("The forecast gives recent orders more weight.")
    left, right = st.columns(2)
    with left:
        figure = figures.lead_times(forecast.pmf, subject.quote, past, whose)
        charts.show(figure, "lead times", " ".join(chances))
    with right:
        figure = figures.long_waits(forecast.pmf, subject.quote, past, whose)
        charts.show(figure, "long waits", " ".join(waits))


def _list_overruled(project: Project) -> None:
    names = [
        wording.supplier(supplier.name) for supplier in project.suppliers if supplier.lead_time
    ]
    names += [f"part {part.part}" for part in project.components if part.lead_time]
    if names:
        st.caption(f"Your own choice is in use for {literal(wording.listed(names, most=12))}.")
