"""What a buyer does and sees, beyond the steps that the benchmarks share."""

from contextlib import nullcontext, suppress

from playwright.sync_api import Error, expect

from tests.browser.driver import finished_runs, redrawn, wait_for_run

ROW_PIXELS = 35


def enter_date(page, label, day):
    with redrawn(page):
        page.get_by_role("spinbutton", name=f"year, {label}").click()
        page.keyboard.type(f"{day:%Y%m%d}")
        page.get_by_role("heading", level=2).first.click()


def frames(page):
    page.evaluate("new Promise(go => requestAnimationFrame(() => requestAnimationFrame(go)))")


def at_rest(page, read):
    """Wait until what `read` gives has stopped changing from frame to frame."""
    seen = [read()]
    while seen[-3:] != [seen[-1]] * 3:
        frames(page)
        seen.append(read())


def until(page, read, wanted):
    """Wait until `read`, which may look at the database, gives what is wanted."""
    for _ in range(300):
        if (found := read()) == wanted:
            return
        page.wait_for_timeout(100)
    raise AssertionError(f"{found!r} never became {wanted!r}")


def select_cell(page, table, column, row, x):
    """A table is a canvas, which ignores a click until it has been laid out."""
    selected = table.locator(f"#glide-cell-{column}-{row}[aria-selected=true]")
    at_rest(page, table.bounding_box)
    for _ in range(20):
        table.click(position={"x": x, "y": ROW_PIXELS * (row + 1.5)}, delay=60)
        with suppress(Error):
            return selected.wait_for(state="attached", timeout=1000)
    raise AssertionError("the table takes no click")


def move_right(page, table):
    selected = table.locator("[role=gridcell][aria-selected=true]")
    before = selected.get_attribute("id")
    page.keyboard.press("ArrowRight")
    expect(selected).not_to_have_id(before)


def type_into_cell(page, text, key):
    """Into the selected cell. It ends when the table has reported that to the server."""
    editor = page.locator("#portal input, #portal textarea")
    if not editor.count():
        page.keyboard.press("Enter")
    editor.fill(text)
    frames(page)
    sent = page.evaluate("[window.asked, window.unheard]")
    editor.press(key)
    page.wait_for_function("was => String([window.asked, window.unheard]) != was", arg=sent)


def type_row(page, row, cells, *, wait=True):
    """Type into the page's last table, from its first column. None skips a cell."""
    table = page.get_by_test_id("stDataFrame").filter(visible=True).last
    page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, main.scrollHeight)")
    select_cell(page, table, 1, row, 70)
    for cell in cells:
        if cell is None:
            move_right(page, table)
            continue
        with redrawn(page) if wait else nullcontext():
            type_into_cell(page, cell, "Tab")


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
    """From a list. It closes if the page moves under it, as it can while a run is drawn."""
    field, wanted = (
        page.get_by_role("combobox", name=label),
        page.get_by_role("option", name=option).first,
    )
    for _ in range(10):
        wait_for_run(page, 0)
        field.evaluate("field => field.scrollIntoView({block: 'center', behavior: 'instant'})")
        at_rest(page, field.bounding_box)
        field.fill(option)
        runs = finished_runs(page)
        try:
            # Enter would take the option that has the highlight, which lags behind the typing.
            wanted.click(timeout=5000)
        except Error:
            field.blur()
        else:
            return wait_for_run(page, runs)
    raise AssertionError(f"the list does not offer {option}")


def select_order_cell(page, column):
    """In the first row of the open-order report, a canvas."""
    table = page.get_by_test_id("stDataFrame").filter(visible=True).last
    table.scroll_into_view_if_needed()
    select_cell(page, table, 0, 0, 20)
    for _ in range(column):
        move_right(page, table)


def type_cell(page, column, text):
    select_order_cell(page, column)
    with redrawn(page):
        type_into_cell(page, text, "Enter")
