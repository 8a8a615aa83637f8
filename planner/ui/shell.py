"""What surrounds every page: navigation, the open project, and whether it is saved."""

from contextvars import ContextVar

import streamlit as st

from planner.errors import InputError
from planner.ui import session
from planner.ui.navigation import PAGES
from planner.ui.projects import saving_trouble, sidebar
from planner.ui.text import literal
from planner.ui.visitor import keep_cookie

_inside_shell = ContextVar("inside_shell", default=False)

# Streamlit's default leaves a sixth of a laptop's screen blank above the answer.
_STYLE = "<style>[data-testid=stMainBlockContainer] {padding: 2.5rem 2.5rem 4rem}</style>"


def run_dashboard() -> None:
    st.set_page_config(page_icon="📦", layout="wide", initial_sidebar_state=240)
    page = st.navigation(
        [
            st.Page(page.script, title=page.title, icon=page.icon, default=name == "plan")
            for name, page in PAGES.items()
        ]
    )
    st.set_page_config(page_title=f"{page.title} · Kit Planner")
    st.html(_STYLE)
    if session.workspace().refresh():
        st.toast("This project was changed in another tab. You now see those changes.")
    session.bookmark()
    with st.sidebar:
        sidebar()
        keep_cookie(session.visitor())
    saving_trouble()
    token = _inside_shell.set(True)
    try:
        page.run()
    except InputError as error:
        st.error(literal(error))
    finally:
        _inside_shell.reset(token)


def enter() -> None:
    """Each page's first call.

    When a new server's first request is a deep link, Streamlit runs that page without `app.py`.
    """
    if not _inside_shell.get():
        run_dashboard()
        st.stop()
