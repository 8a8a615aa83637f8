"""The buyer's own name and address, which all quotes and purchase orders carry."""

from functools import partial

import streamlit as st

from planner.desk.desk import Desk
from planner.project.edit import changed
from planner.ui import inputs, session


def show_company() -> None:
    company = session.browser_tab().desk.settings.company
    for name, widget in (("name", st.text_input), ("address", st.text_area)):
        inputs.bound(
            widget,
            f"Your company's {name}",
            getattr(company, name),
            partial(_with_field, name),
            key=f"company {name}",
            of_desk=True,
            help="Entered once, for every quote and purchase order.",
        )


def _with_field(name: str, desk: Desk, text: str) -> Desk:
    return desk.with_settings(company=changed(desk.settings.company, **{name: text}))
