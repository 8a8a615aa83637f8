"""The pages, and the ways from one to another. A page's name is its address."""

from typing import Any

import streamlit as st

# By name: the title and the icon.
PAGES = {
    "projects": ("Jobs", "folder_open"),
    "plan": ("Plan", "event_available"),
    "order": ("Order and parts", "list_alt"),
    "history": ("Supplier history", "local_shipping"),
    "what_if": ("What if", "tune"),
    "track": ("Track", "checklist"),
    "improve": ("Improve", "trending_up"),
}


def current_page() -> st.Page:
    """Draw the menu, and give the page that the address asks for."""
    # Streamlit serves the landing page at / alone. Its hidden twin answers at /plan.
    landing = _page("plan", url_path="", default=True)
    pages = [landing if name == "plan" else _page(name) for name in PAGES]
    return st.navigation([*pages, _page("plan", visibility="hidden")])


def link_to(name: str, label: str) -> None:
    st.page_link(_script(name), label=f":primary[{label}]", icon=":material/arrow_forward:")


def go_to(name: str) -> None:
    st.switch_page(_script(name))


def _page(name: str, **options: Any) -> st.Page:
    title, icon = PAGES[name]
    return st.Page(_script(name), title=title, icon=f":material/{icon}:", **options)


def _script(name: str) -> str:
    return f"pages/{name}.py"
