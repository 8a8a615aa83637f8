"""What surrounds every page: navigation, the open project, and whether it is saved."""

from collections.abc import Callable
from contextvars import ContextVar

import streamlit as st
from threadpoolctl import threadpool_limits

from planner.errors import InputError
from planner.ui import connection, internals, memory, session
from planner.ui.desk.changing import show_moves
from planner.ui.navigation import current_page, go_to
from planner.ui.projects import saving_trouble, sidebar
from planner.ui.text import literal
from planner.ui.visitor import keep_cookie

_inside_shell = ContextVar("inside_shell", default=False)

# A plan's matrices are too small to gain from more threads, which would spin while they wait and
# take the cores from the browser and from other visitors.
threadpool_limits(1)

_LOGO = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="130" height="26"><text y="20" font-size="21" '
    'font-family="sans-serif" font-weight="bold" fill="#2283BE">Kit Planner</text></svg>'
)


@memory.collected_afterwards()
def run_dashboard() -> None:
    # Before the menu, or the browser fetches the page's icon from an outside host for its tab.
    st.set_page_config(page_icon="📦", layout="wide")
    page = current_page()
    st.set_page_config(page_title=f"{page.title} · Kit Planner")
    st.logo(_LOGO)
    st.html(f"<style>{internals.PAGE_STYLE}</style>")
    arriving = "browser tab" not in st.session_state and not st.query_params.get("project")
    session.follow_history()
    session.arrive_at(page.title)
    if arriving and not page.url_path and len(session.browser_tab().desk.live) > 1:
        session.open_a_job()
        go_to("projects")
    session.bookmark()
    connection.keep_in_step()
    with st.sidebar:
        sidebar()
        moves = st.container()
        keep_cookie(session.visitor())
    saving_trouble()
    _run(page.run)
    # Last, because it may plan every job.
    with moves:
        show_moves()


def enter() -> None:
    """Draw the menu and sidebar if `app.py` has not. Each page calls this first.

    When a new server's first request is a deep link, Streamlit runs that page without `app.py`.
    """
    if not _inside_shell.get():
        run_dashboard()
        st.stop()


@st.fragment
def run_alone(page: Callable[[], None]) -> None:
    """Run a page that must be quick: its own controls then redraw it without the sidebar."""
    if _inside_shell.get():
        _run(page)
    else:
        with memory.collected_afterwards():
            _run(page)
        connection.follow_others()


def _run(page: Callable[[], None]) -> None:
    token = _inside_shell.set(True)
    try:
        page()
    except InputError as error:
        st.error(literal(error))
    finally:
        _inside_shell.reset(token)
