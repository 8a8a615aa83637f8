"""Take the screenshots in docs/pictures, from the made-up example."""

from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Page

from planner.examples import example_project
from planner.project.edit import changed
from planner.project.ordering import Place, with_lines
from tests.browser.driver import Server, chromium, go_to, new_visitor, open_project, redrawn, visit
from tests.made_up.projects import under_way

FOLDER = Path(__file__).parents[1] / "docs" / "pictures"


def take(page: Page, name: str) -> None:
    page.mouse.move(1360, 400)
    page.wait_for_timeout(800)
    page.screenshot(path=FOLDER / f"{name}.png")


def take_all(page: Page, server: Server) -> None:
    visit(page, server.url)
    take(page, "plan")
    page.get_by_role("heading", name="Timeline").evaluate("heading => heading.scrollIntoView()")
    take(page, "timeline")
    for title, name in [("Order and parts", "order"), ("Supplier history", "history")]:
        go_to(page, title)
        take(page, name)
    go_to(page, "What if")
    with redrawn(page):
        page.mouse.click(535, 285)
    take(page, "what-if")
    go_to(page, "Improve")
    take(page, "improve")

    today = date.today()
    started = under_way(example_project(today), today)
    orders = enumerate(started.purchase_orders)
    started = changed(
        started, purchase_orders=[changed(o, number=f"{4501 + n}") for n, o in orders]
    )
    first = started.purchase_orders[0]
    came = [{"on": today, "quantity": round(0.6 * first.lines[0].quantity)}]
    late = {"latest_promise": started.order.due_date, "note": "Allocation at the fab"}
    slipped = with_lines(started, {Place(0, 0): {"receipts": came}, Place(1, 0): late})
    open_project(server, page, changed(slipped, name="Made up: fan controllers"), "track")
    take(page, "track")

    example = example_project(today)
    terms = {"quantities": [100, 500, 2_000]}
    open_project(server, page, changed(example, status="quote", quote=terms))
    take(page, "quote")

    server.store.create(changed(example, name="Made up: pump drives"))
    visit(page, f"{server.url}/projects")
    take(page, "today")


def main() -> None:
    with TemporaryDirectory() as folder, Server(Path(folder)) as server, chromium() as browser:
        take_all(new_visitor(browser), server)


if __name__ == "__main__":
    main()
