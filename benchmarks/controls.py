"""How much each page of the example asks of the eye: its controls, as it opens on a laptop."""

from pathlib import Path
from tempfile import TemporaryDirectory

from planner.ui.navigation import PAGES
from tests.browser.driver import Server, chromium, new_visitor, visit

# A table, a row of tabs and a choice among buttons each count once. Nothing folded away counts.
_COUNT = """() => {
  const kinds = `.stButton, .stDownloadButton, .stLinkButton, .stPageLink, .stPopover, summary,
    .stTextInput, .stTextArea, .stNumberInput, .stDateInput, .stSelectbox, .stMultiSelect,
    .stSlider, .stCheckbox, .stRadio, .stButtonGroup, .stFileUploader, .stDataFrame,
    .stPagination, [role=tablist]`;
  const shown = [...document.querySelector('[data-testid=stMain]').querySelectorAll(kinds)]
    .filter(each => each.checkVisibility({visibilityProperty: true}) && each.offsetHeight);
  const inView = shown.filter(each => each.getBoundingClientRect().top < innerHeight);
  return [inView.length, shown.length];
}"""


def main() -> None:
    with TemporaryDirectory() as folder, Server(Path(folder)) as server, chromium() as browser:
        page = new_visitor(browser)
        print(f"{'Page':20}{'first screen':>14}{'whole page':>12}")
        for address, (title, _) in PAGES.items():
            visit(page, f"{server.url}/{address}")
            in_view, shown = page.evaluate(_COUNT)
            print(f"{title:20}{in_view:14}{shown:12}")


if __name__ == "__main__":
    main()
