"""What surrounds every page: navigation, the open project, and whether it is saved."""

from collections.abc import Callable
from contextvars import ContextVar

import streamlit as st
from threadpoolctl import threadpool_limits

from planner.errors import InputError
from planner.ui import connection, memory, session
from planner.ui.desk.changing import show_moves
from planner.ui.navigation import current_page, go_to
from planner.ui.projects import saving_trouble, sidebar
from planner.ui.text import literal
from planner.ui.visitor import keep_cookie

_inside_shell = ContextVar("inside_shell", default=False)
_CHANGED_ELSEWHERE = "changed elsewhere"

# A plan's matrices are too small to gain from more threads, which would spin while they wait and
# take the cores from the browser and from other visitors.
threadpool_limits(1)

# Streamlit's defaults leave a third of a laptop's screen to blank space and the sidebar. Its
# tables' own download would let a spreadsheet run a part's name as a formula. A spinner in
# its own place would be out of sight on a page that is scrolled down.
_STYLE = """<style>
[data-testid=stMainBlockContainer] {padding: 0.75rem 3rem 4rem 2.5rem}
.st-key-jobs [data-testid=stHorizontalBlock]:has(> [data-testid=stColumn] button) {
  border-top: 1px solid #8884; padding-top: 0.25rem
}
.st-key-jobs button[kind=tertiary] {text-align: left; min-height: 2rem}
h4 {text-wrap: balance}
[data-testid=stMetricValue] {font-size: 1.75rem}
[data-testid=stSidebar] {max-width: 15rem}
[data-testid=stHeader]:not(:has([data-testid=stExpandSidebarButton])) {background: none}
[data-testid=stHeader], [data-testid=stHeader] * {pointer-events: none}
[data-testid=stHeader] button {pointer-events: auto}
[data-testid=stElementToolbarButton]:has([aria-label="Download as CSV"]) {display: none}
[data-testid=stLayoutWrapper]:has(> .st-key-unseen) {display: none}
[aria-busy=true] > .stDownloadButton button {opacity: 0.5; cursor: progress}
.stSpinner {
  position: fixed; inset: auto auto 1.5rem 50%; z-index: 99; width: auto; padding: 0.75rem 1rem;
  border-radius: 0.5rem; background: #8883; backdrop-filter: blur(2rem)
}
.stDateInput:not(:focus-within) [data-testid=stDateInputClearButton] {display: none}
[data-worded] {position: relative}
[data-worded]:not(:focus-within) > * {opacity: 0}
[data-worded]:not(:focus-within)::before {
  content: attr(data-worded); position: absolute; white-space: nowrap; pointer-events: none
}
.stAppHeader:has([data-testid=stExpandSidebarButton]) ~ * [data-testid=stMainBlockContainer] {
  padding-top: 3.5rem
}
@media (max-width: 640px) {
  [data-testid=stMainBlockContainer] {padding-inline: 1rem}
  .st-key-jobs > :first-child {display: none}
  .st-key-jobs [data-testid=stHorizontalBlock] {row-gap: 0}
  .st-key-jobs .stColumn:nth-child(2) p::before {content: "Due "}
  .st-key-jobs .stColumn:nth-child(3) p::before {content: "On-time chance "}
  .st-key-jobs .stColumn:nth-child(4) p::before {content: "Can build "}
}
</style>"""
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
    st.html(_STYLE)
    arriving = "workspace" not in st.session_state and not st.query_params.get("project")
    session.follow_history()
    if session.workspace().refresh() | st.session_state.pop(_CHANGED_ELSEWHERE, False):
        st.toast("This project or its desk was changed in another tab. You now see those changes.")
    if arriving and not page.url_path and len(session.workspace().office.live) > 1:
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
    """Each page's first call.

    When a new server's first request is a deep link, Streamlit runs that page without `app.py`.
    """
    if not _inside_shell.get():
        run_dashboard()
        st.stop()


@st.fragment
def run_alone(page: Callable[[], None]) -> None:
    """For a page that must be quick: its own controls then run it again without the shell."""
    if _inside_shell.get():
        _run(page)
    elif session.workspace().refresh():
        st.session_state[_CHANGED_ELSEWHERE] = True
        st.rerun()
    else:
        with memory.collected_afterwards():
            _run(page)


def _run(page: Callable[[], None]) -> None:
    token = _inside_shell.set(True)
    try:
        page()
    except InputError as error:
        st.error(literal(error))
    finally:
        _inside_shell.reset(token)
