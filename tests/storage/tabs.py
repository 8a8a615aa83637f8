"""A browser tab's side of the store."""

from planner.project.edit import with_order
from planner.storage.browser_tab import BrowserTab
from tests.projects import project


def tab_on(store, project_id=None):
    tab = BrowserTab(store, project())
    if project_id:
        assert tab.open(project_id)
    else:
        tab.start(project())
    return tab


def reprice(tab, price):
    tab.save(with_order(tab.project, price=price), f"price {price}")
