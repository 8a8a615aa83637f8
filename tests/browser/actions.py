"""What a buyer does and sees, beyond the steps that the benchmarks share."""

from contextlib import nullcontext

from benchmarks.driver import redrawn

ROW_PIXELS = 35


def enter_date(page, label, day):
    with redrawn(page):
        page.get_by_role("spinbutton", name=f"year, {label}").click()
        page.keyboard.type(f"{day:%Y%m%d}")
        page.get_by_role("heading", level=2).first.click()


def type_row(page, row, cells, *, wait=True):
    """Type into the page's last table, a canvas, from its first column. None skips a cell."""
    table = page.get_by_test_id("stDataFrame").last
    page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, main.scrollHeight)")
    selected = table.locator(f"#glide-cell-1-{row}[aria-selected=true]")
    for _ in range(20):
        table.click(position={"x": 70, "y": ROW_PIXELS * (row + 1.5)}, delay=60)
        page.wait_for_timeout(400)
        if selected.count():
            break
    editor = page.locator("#portal input, #portal textarea")
    for cell in cells:
        if cell is None:
            page.keyboard.press("ArrowRight")
            continue
        with redrawn(page) if wait else nullcontext():
            if not editor.count():
                page.keyboard.press("Enter")
            editor.fill(cell)
            page.wait_for_timeout(100)
            editor.press("Tab")
        if not wait:
            page.wait_for_timeout(400)


def upload(page, label, path):
    uploader = page.get_by_test_id("stFileUploader").filter(has_text=label)
    with redrawn(page):
        uploader.locator("input").set_input_files(path)


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("button", name=name).first.click()
    return started.value.path()


def unfold(page, label):
    page.locator("summary").filter(has_text=label).click()


def figure(page, name):
    return page.get_by_test_id("stMetric").filter(has_text=name).get_by_test_id("stMetricValue")


def chart_data(page):
    return page.locator(".js-plotly-plot").evaluate_all(
        "charts => charts.map(chart => JSON.stringify(chart.data.map(t => [t.x, t.y, t.z])))"
    )


def main(page):
    return page.get_by_test_id("stMain")


def choose(page, label, option):
    """From a list, which closes if the page scrolls under it."""
    field = page.get_by_role("combobox", name=label)
    field.evaluate("field => field.scrollIntoView({block: 'center', behavior: 'instant'})")
    page.wait_for_timeout(600)
    field.fill(option)
    page.get_by_role("option", name=option).first.wait_for()
    with redrawn(page):
        field.press("Enter")
