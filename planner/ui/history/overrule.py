"""The editor in which the buyer overrules a forecast."""

from typing import Any

import pandas as pd
import streamlit as st

from planner.errors import InputError
from planner.files.cells.typed import as_typed, typed_days, typed_percent
from planner.forecast.families import FAMILY_NAMES
from planner.forecast.pmf import quantile
from planner.forecast.scorecard import BAD_CASE
from planner.project.edit import FieldError, build
from planner.project.lead_time import (
    Estimate,
    FamilyLeadTime,
    FixedLeadTime,
    LeadTime,
    TableLeadTime,
    ThreePointLeadTime,
)
from planner.ui import inputs, session
from planner.ui.history.subject import Subject
from planner.ui.text import literal

_KINDS: dict[str, type[LeadTime]] = {
    "Best, likely and worst case": ThreePointLeadTime,
    "A table of chances": TableLeadTime,
    "A fixed time": FixedLeadTime,
    "A named distribution": FamilyLeadTime,
}
_CASES = {"best": "Best case", "likely": "Most likely", "worst": "Worst case"}
_FIELD_NAMES = {**_CASES, "days": "Days", "chances": "Chance"}

# Where a part has no quote to start an estimate from.
_STARTING_DAYS = 28


def show_editor(subject: Subject) -> None:
    choice = subject.choice
    # The key follows what is saved, so that the fields show it again after an undo.
    key = session.job_key(f"overrule {subject.supplier} {subject.position} {hash(choice)}")
    title = f"Enter your own lead time for {literal(subject.title)}"
    with st.expander(title, expanded=choice is not None, icon=":material/edit:"):
        kinds = list(_KINDS.values())
        kind = _KINDS[
            st.radio(
                "What you know",
                list(_KINDS),
                index=kinds.index(type(choice)) if choice else 0,
                horizontal=True,
                key=f"{key} kind",
            )
        ]
        saved = choice if isinstance(choice, kind) else None
        if kind is FamilyLeadTime:
            fields = _family_fields(subject, key)
        else:
            fields = _estimate_fields(subject, kind, saved, f"{key} {kind.__name__}")
        with st.container(horizontal=True):
            use = st.button("Use this", type="primary", key="use choice", disabled=not fields)
            clear = choice is not None and st.button("Stop overruling", key="clear choice")

        if use or clear:
            inputs.save_and_rerun(
                lambda project: subject.choosing(project, None if clear else _built(kind, fields)),
                f"the forecast for {subject.title}",
            )


def _built(kind: type[LeadTime], fields: dict[str, Any]) -> LeadTime:
    fields = fields | {name: _read(name, fields[name]) for name in _FIELD_NAMES if name in fields}
    try:
        return build(kind, fields)
    except FieldError as error:
        if not error.path:
            raise
        name, *row = error.path
        remedy = (error.in_percent() if name == "chances" else error).remedy
        place = f" in row {int(row[0]) + 1}" if row else ""
        raise InputError(f"“{_FIELD_NAMES[str(name)]}”{place} {remedy}.") from None


def _read(name: str, typed: Any) -> Any:
    if isinstance(typed, list):
        return [_read(name, cell) for cell in typed]
    read = typed_percent if name == "chances" else typed_days
    number = inputs.read_field(_FIELD_NAMES[name], read, typed)
    return number / 100 if number and name == "chances" else number


def _estimate_fields(
    subject: Subject, kind: type[LeadTime], saved: LeadTime | None, key: str
) -> dict[str, Any]:
    estimate = saved if isinstance(saved, Estimate) else None
    # A supplier's parts have different quotes, so its estimate starts out counted from them.
    was_from_quote = estimate.from_quote if estimate else subject.position is None
    from_quote = st.radio(
        "Count days from",
        [False, True],
        index=int(was_from_quote),
        format_func=lambda flag: "The quoted day (0 is on time)" if flag else "The order",
        horizontal=True,
        key=f"{key} from",
    )
    key = f"{key} {from_quote}"
    shown = estimate if from_quote == was_from_quote else None
    on_time = 0 if from_quote else _STARTING_DAYS if subject.quote is None else subject.quote
    fields: dict[str, Any] = {"from_quote": from_quote}
    columns = st.columns(3)
    if kind is ThreePointLeadTime:
        for column, (name, title), delay in zip(columns, _CASES.items(), (0, 2, 14), strict=True):
            with column:
                fields[name] = _days(title, getattr(shown, name, on_time + delay), f"{key} {name}")
    elif kind is FixedLeadTime:
        days = getattr(shown, "days", None)
        with columns[0]:
            fields["days"] = _days("Always", on_time if days is None else days, f"{key} days")
    else:
        with columns[0]:
            fields |= _table(shown if isinstance(shown, TableLeadTime) else None, on_time, key)
    rest = "the history" if subject.project.history else "the assumption"
    strength = st.slider(
        f"How sure are you? The rest of the forecast comes from {rest}",
        min_value=0,
        max_value=100,
        value=round(100 * estimate.weight) if estimate else 100,
        step=5,
        format="%d%%",
        key=f"{key} strength",
        width=520,
        help="Your chance that this estimate, and not the past, describes the next order.",
    )
    return fields | {"weight": strength / 100}


def _days(title: str, days: int, key: str) -> str:
    return st.text_input(f"{title} (days)", str(days), key=key, autocomplete="off")


def _table(saved: TableLeadTime | None, on_time: int, key: str) -> dict[str, Any]:
    days = saved.days if saved else (on_time, on_time + 7, on_time + 21)
    chances = saved.chances if saved else (0.7, 0.2, 0.1)
    rows = st.data_editor(
        pd.DataFrame({"days": days, "chances": [100 * c for c in chances]}).map(as_typed),
        column_config={
            "days": st.column_config.TextColumn("Days"),
            "chances": st.column_config.TextColumn("Chance (%)"),
        },
        num_rows="dynamic",
        hide_index=True,
        key=f"{key} table",
    ).dropna(how="all")
    return {
        name: [None if pd.isna(cell) else cell for cell in rows[name]]
        for name in ("days", "chances")
    }


def _family_fields(subject: Subject, key: str) -> dict[str, Any]:
    """All the families, ranked. Empty when none can be fitted."""
    fits = sorted(map(subject.family_fit, FAMILY_NAMES), key=lambda fit: fit.aic)
    usable = [fit.family for fit in fits if not fit.failure]
    st.dataframe(
        pd.DataFrame(
            {
                "Distribution": FAMILY_NAMES[fit.family].capitalize(),
                "gap": None if fit.failure else fit.aic - fits[0].aic,
                "bad case": None if fit.failure else quantile(fit.pmf(subject.quote), BAD_CASE),
                "Result": f"Cannot be fitted: {fit.failure}" if fit.failure else f"Rank {rank}",
            }
            for rank, fit in enumerate(fits, 1)
        ),
        column_config={
            "gap": st.column_config.NumberColumn(
                "Behind the best (AIC)",
                format="%.1f",
                help="Akaike's criterion. Under 2 is as good as the best; over 10 is far worse.",
            ),
            "bad case": st.column_config.NumberColumn("19 in 20 within (days)", format="%d"),
        },
        hide_index=True,
        placeholder="–",
    )
    st.caption(
        "Each is fitted to this record alone, open orders included. Such fits often "
        "understate long delays: see “Does the forecast hold?”."
    )
    if not usable:
        return {}
    chosen = getattr(subject.choice, "family", None)
    family = st.selectbox(
        "Distribution",
        usable,
        index=usable.index(chosen) if chosen in usable else 0,
        format_func=lambda family: FAMILY_NAMES[family].capitalize(),
        key=f"{key} family",
        width=320,
    )
    return {"family": family}
