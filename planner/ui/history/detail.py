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
from planner.ui.history.suppliers import CHOSEN, label
from planner.ui.text import literal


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
    name = supplier_column.selectbox("Supplier", names, format_func=label, key=CHOSEN)
    row = table.iloc[names.index(name)]
    key = name_key(name)
    parts = [i for i, part in enumerate(project.components) if name_key(part.supplier) == key]
    quotes = pd.Series([project.components[i].quoted_days for i in parts], dtype=float)
    usual = row.get("typical_quote")
    usual = quotes.median() if pd.isna(usual) else usual
    quote = None if pd.isna(usual) else min(round(usual), MAX_QUOTED_DAYS)
    subject = Subject(project, name, row["history_name"], quote)
    if parts:
        position = part_column.selectbox(
            "Part",
            parts,
            index=None,
            format_func=lambda i: project.components[i].part,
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
    sentences = (
        f"Half of orders arrive within {wording.days(quantile(pmf, 0.5))}, "
        f"and 19 in 20 within **{wording.days(quantile(pmf, BAD_CASE))}**. "
        f"Basis: {literal(forecast.record)}."
    )
    if quote is None:
        return sentences
    chance = wording.percent(1 - pmf[quote + 1 :].sum() if pmf[: quote + 1].any() else 0)
    return f"On a quote of {wording.days(quote)}, the on-time chance is **{chance}**. {sentences}"


def _draw(subject: Subject, forecast: Forecast, on_record: bool) -> None:
    fit = fitted(subject.project)
    past = fit.as_if_quoted(subject.history_name, subject.quote) if fit else None
    whose = "Its deliveries" if on_record else "All suppliers' deliveries"
    scaled = fit and subject.quote is not None and past is not None and len(past.quoted)
    left, right = st.columns(2)
    with left:
        charts.show(
            figures.lead_times(forecast.pmf, subject.quote, past, whose),
            "lead times",
            "How likely each lead time is."
            + (" Deliveries on other quotes are scaled to this one." if scaled else ""),
        )
    with right:
        charts.show(
            figures.long_waits(forecast.pmf, subject.quote, past, whose),
            "long waits",
            "The rare long waits, which set the safety time."
            + (" Open orders count for as long as they have waited." if fit else ""),
        )


def _list_overruled(project: Project) -> None:
    names = [label(supplier.name) for supplier in project.suppliers if supplier.lead_time]
    names += [f"part {part.part}" for part in project.components if part.lead_time]
    if names:
        st.caption(f"Your own choice is in use for {literal(wording.listed(names, most=12))}.")
