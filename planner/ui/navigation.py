"""The pages, and the ways from one to another. A page's name is its address."""

from dataclasses import dataclass

import streamlit as st


@dataclass(frozen=True)
class Page:
    script: str
    title: str
    icon: str


PAGES = {
    name: Page(f"pages/{name}.py", title, f":material/{icon}:")
    for name, title, icon in [
        ("plan", "Plan", "event_available"),
        ("order", "Order and parts", "list_alt"),
        ("history", "Supplier history", "local_shipping"),
        ("what_if", "What if", "tune"),
        ("track", "Track", "checklist"),
        ("improve", "Improve", "trending_up"),
        ("projects", "Projects", "folder_open"),
    ]
}


def link_to(name: str, label: str) -> None:
    st.page_link(PAGES[name].script, label=f":primary[{label}]", icon=":material/arrow_forward:")


def go_to(name: str) -> None:
    st.switch_page(PAGES[name].script)
