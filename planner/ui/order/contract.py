"""The contract's terms: releases, the firm day, partial shipments, damages and stages."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from planner import wording
from planner.errors import InputError
from planner.files.cells import typed
from planner.names import name_key
from planner.planning.readiness import unknown_stages
from planner.project import Project
from planner.project.contract import Damages, Release, Stage
from planner.project.customer_order import DEFAULT_PENALTY_SHARE
from planner.project.edit import build, changed, with_components, with_order
from planner.project.schedule import schedule_of, with_schedule
from planner.ui import inputs, session
from planner.ui.columns import date_column
from planner.ui.order.fields import order_field
from planner.ui.table_editor import Edits, table_editor
from planner.ui.text import literal
from planner.ui.upload.schedule import upload_schedule

# An ordinary clause in a supply contract.
_TYPICAL = Damages(rate=0.005, every_days=7, cap=0.05)
_Rows = list[tuple[Any, ...]]


def show_contract() -> None:
    _show_damages()
    releases, stages = st.columns(2, gap="large")
    with releases:
        _show_releases()
    with stages:
        _show_stages()
    with st.expander("Upload the customer's schedule", icon=":material/upload:"):
        if uploaded := upload_schedule(session.job_key("schedule")):
            inputs.save_and_rerun(
                partial(with_schedule, releases=uploaded[1].pairs), "the schedule"
            )
    firm, partial_shipments = st.columns(2, gap="large", vertical_alignment="bottom")
    with firm:
        order_field("firm_days", placeholder="It can change to the end")
    with partial_shipments:
        order_field("partial_shipments")


def ask_about_lateness() -> None:
    """Ask what being late costs, until the buyer has entered a penalty or damages."""
    project = session.project()
    order = project.order
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        if order.tardiness_cost is None and not (order.damages or project.is_quote):
            st.caption(
                "**What does being late cost you?** A typical contract charges 0.5% of the price "
                "for each started week, up to 5%. You can enter your own terms under Contract. "
                "Until you do either, the plan takes 1% a day, which is far stricter."
            )
            if st.button("Use the typical contract"):
                inputs.save_and_rerun(partial(with_order, damages=_TYPICAL), "the damages")


def offer_missing_stages() -> None:
    """A button that adds the stages which parts name and the job lacks.

    They came with a bill of materials. The first stage gets the present assembly time.
    """

    def with_stages(project: Project) -> Project:
        order, names = project.order, unknown_stages(project)
        days = [0 if order.stages else order.assembly_days, *[0] * len(names)]
        added = [{"name": name, "days": each} for name, each in zip(names, days, strict=False)]
        return with_order(project, stages=[*order.stages, *added])

    names = unknown_stages(session.project())
    if names and st.button(f"Add {literal(wording.listed(names))} as stages"):
        inputs.save_and_rerun(with_stages, "the stages")


def _show_releases() -> None:
    def apply(project: Project, drawn: _Rows, edits: Edits) -> Project:
        releases = []
        for number, (day, units) in _edited(drawn, edits, ("due", "units")).items():
            try:
                if day and (count := typed.typed_count(str(units or ""))) is not None:
                    releases.append(build(Release, {"due_date": _as_date(day), "quantity": count}))
                elif number < len(drawn):
                    raise InputError("it needs a date and a number of units.")
            except InputError as error:
                raise InputError(f"release {number + 1}: {inputs.remedy_of(error)}") from None
        return with_schedule(project, [(each.due_date, each.quantity) for each in releases])

    table_editor(
        "releases",
        lambda project: list(schedule_of(project.order)),
        lambda rows: pd.DataFrame(
            {
                "due": pd.to_datetime([day for day, _ in rows]),
                "units": pd.Series([str(units) for _, units in rows], dtype="str"),
            }
        ),
        apply,
        "the change to the releases",
        num_rows="dynamic",
        column_config={
            "due": date_column("Release is due on"),
            "units": st.column_config.TextColumn("Units", alignment="right"),
        },
    )
    st.caption(
        "A release is one delivery to the customer. Add a row for each, or paste them. They add up "
        "to the whole quantity. If that may change, the last releases grow or shrink."
    )


def _show_stages() -> None:
    def apply(project: Project, drawn: _Rows, edits: Edits) -> Project:
        stages, renamed = [], {}
        week = len(set(project.calendar.workdays))
        for number, (name, days) in _edited(drawn, edits, ("name", "days")).items():
            try:
                if name or number < len(drawn):
                    count = typed.typed_working_days(str(days or ""), week) or 0
                    stages.append(build(Stage, {"name": name or "", "days": count}))
            except InputError as error:
                raise InputError(f"stage {number + 1}: {inputs.remedy_of(error)}") from None
        if len(stages) == len(project.order.stages) and not edits.deleted:
            renamed = {
                name_key(x.name): y.name for x, y in zip(project.order.stages, stages, strict=True)
            }
        follow = {
            row: {"stage": renamed[name_key(part.stage)]}
            for row, part in enumerate(project.components)
            if renamed.get(name_key(part.stage), part.stage) != part.stage
        }
        return with_order(with_components(project, follow), stages=stages)

    table_editor(
        "stages",
        lambda project: [(stage.name, stage.days) for stage in project.order.stages],
        lambda rows: pd.DataFrame(
            [(name, str(days)) for name, days in rows], columns=["name", "days"], dtype="str"
        ),
        apply,
        "the change to the stages",
        num_rows="dynamic",
        column_config={
            "name": st.column_config.TextColumn("Stage of assembly"),
            "days": st.column_config.TextColumn("Working days", alignment="right"),
        },
    )
    st.caption(
        "List the stages in order if some parts are needed only later, such as an enclosure. Give "
        "each such part its stage under Parts, Buying rules."
    )


def _show_damages() -> None:
    """The fields for what being late costs: the late penalty, and the contract's damages."""
    terms = session.project().order.damages

    def apply(name: str, project: Project, value: float | None) -> Project:
        if name == "rate" and value is None:
            return with_order(project, damages=None)
        default = Damages.model_fields[name].default
        known = project.order.damages or Damages(rate=0)
        return with_order(
            project, damages=changed(known, **{name: default if value is None else value})
        )

    fields = {
        "rate": ("Damages (% of the price)", "None"),
        "every_days": ("Per started period (days)", "7"),
        "grace_days": ("Days of grace", "0"),
        "cap": ("Cap (% of the price)", "No cap"),
    }
    penalty, *columns = st.columns([5, 4, 4, 4, 4])
    with penalty:
        default = f"{DEFAULT_PENALTY_SHARE:.0%} of the price"
        order_field("tardiness_cost", placeholder="Only the damages" if terms else default)
    for (name, (label, empty)), column in zip(fields.items(), columns, strict=True):
        options: dict[str, Any] = {"placeholder": empty, "disabled": name != "rate" and not terms}
        field = (
            inputs.percentage
            if name in ("rate", "cap")
            else partial(inputs.number, read=typed.typed_days)
        )
        with column:
            field(
                label,
                getattr(terms, name, None),
                partial(apply, name),
                key=f"damages {name}",
                **options,
            )
    st.caption(
        "Damages are the charge that is written in the contract, on the price of the late units. "
        "The late penalty is what being late costs you besides, such as goodwill. The "
        "plan counts both, so do not enter one charge twice."
    )


def _edited(drawn: _Rows, edits: Edits, columns: Sequence[str]) -> dict[int, tuple[Any, ...]]:
    """The table's rows as they now stand, by their numbers."""
    rows = {}
    for number in sorted({*range(len(drawn)), *edits.edited} - edits.deleted):
        was = drawn[number] if number < len(drawn) else (None,) * len(columns)
        rows[number] = tuple(
            (dict(zip(columns, was, strict=True)) | edits.edited.get(number, {}))[x]
            for x in columns
        )
    return rows


def _as_date(cell: date | str) -> date:
    return cell if isinstance(cell, date) else date.fromisoformat(cell[:10])
