"""Reading files: the time against pandas and calamine, the page's grid, and memory at the limit.

The files are made up. Each timing is the median of several, taken in turn in the same run.
"""

import io
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd
import xlsxwriter
from python_calamine import CalamineWorkbook

from benchmarks.timing import timed
from planner import InputError, read_components, read_history
from planner.limits import MAX_HISTORY_ROWS

ROWS = 200_000
RUNS = 5
DATES = ["Order Date", "Promised Date", "Receipt Date"]
# The separator and the date format of each kind of export.
STYLES = {
    "ISO dates": (",", "%Y-%m-%d"),
    "day first, semicolons": (";", "%d.%m.%Y"),
    "timestamps": (",", "%Y-%m-%d %H:%M:%S"),
}


def made_up_export(rows: int) -> pd.DataFrame:
    """Three years from 2,000 suppliers, with split receipts, open lines and cancelled ones."""
    random = np.random.default_rng(rows)
    line = np.cumsum(random.random(rows) > 0.1)
    order = line // 3
    seconds = np.sort(random.integers(0, 3 * 365 * 86_400, rows))[3 * order]
    ordered = pd.Series(pd.Timestamp("2022-01-03") + pd.to_timedelta(seconds, "s"))
    quoted = 7 * random.integers(1, 13, rows + 1)[line]
    taken = quoted + random.negative_binomial(1, 0.2, rows) - 2 + random.random(rows)
    quantity = 12 * random.integers(1, 200, rows + 1)[line]
    status = random.choice(["Closed", "Open", "Cancelled"], rows + 1, p=[0.95, 0.03, 0.02])[line]
    arrived = status == "Closed"
    return pd.DataFrame(
        {
            "PO Number": 4_500_000_000 + order,
            "Line": 10 * (line % 3 + 1),
            "Supplier": [f"Supplier {n}" for n in random.integers(0, 2_000, rows)[order]],
            "Part": [f"P-{n:06}" for n in random.integers(0, 20_000, rows + 1)[line]],
            "Order Date": ordered,
            "Promised Date": ordered + pd.to_timedelta(quoted, "D"),
            "Receipt Date": (ordered + pd.to_timedelta(taken, "D")).where(arrived),
            "Qty Ordered": quantity,
            "Qty Received": np.where(arrived, quantity // np.bincount(line)[line], 0),
            "Status": status,
        }
    )


def bare_read(path: Path, separator: str, date_format: str) -> pd.DataFrame:
    return pd.read_csv(path, sep=separator, parse_dates=DATES, date_format=date_format)


def compare_times(folder: Path) -> None:
    print(f"{ROWS:,} rows\n\n| File | pandas | read_history | Ratio |\n|---|---|---|---|")
    export, path = made_up_export(ROWS), folder / "history.csv"
    for style, (separator, date_format) in STYLES.items():
        export.to_csv(path, sep=separator, date_format=date_format, index=False)
        readers = partial(bare_read, path, separator, date_format), partial(read_history, path)
        runs = [(timed(readers[0])[1], timed(readers[1])[1]) for _ in range(RUNS)]
        bare, ours = map(median, zip(*runs, strict=True))
        print(f"| {style} | {bare:.2f} s | {ours:.2f} s | {ours / bare:.1f} |")


def _upload_page() -> None:
    from planner.ui.upload import upload_history

    upload_history("history")


def compare_grids() -> None:
    """Drawing the upload page again once a file is read, as turning a page of its grid does."""
    # Imported here, so that the process whose memory is measured does without it.
    from streamlit.testing.v1 import AppTest

    times = []
    for rows in (200, ROWS):
        content = made_up_export(rows).to_csv(index=False, date_format="%Y-%m-%d").encode()
        app = AppTest.from_function(_upload_page, default_timeout=120).run()
        app.file_uploader[0].set_value(("history.csv", content, "text/csv")).run()
        times.append(median(timed(app.run)[1] for _ in range(RUNS)))
    print(f"\nThe grid: {times[0]:.3f} s for 200 rows, {times[1]:.3f} s for {ROWS:,}", end="")
    print(f", ratio {times[1] / times[0]:.1f}")


def compare_wide_bill(columns: int = 1_500, rows: int = 50) -> None:
    figures = np.random.default_rng(0).integers(1, 1_000, (rows, columns - 3))
    table = pd.DataFrame(figures).add_prefix("Field ")
    parts = pd.DataFrame({"Part": [f"P-{n}" for n in range(rows)], "Qty": 2, "Unit price": 1.5})
    content = parts.join(table).to_csv(index=False).encode()
    ours = median(timed(partial(read_components, content))[1] for _ in range(3))
    bare = median(timed(lambda: pd.read_csv(io.BytesIO(content)))[1] for _ in range(3))
    print(f"\nA bill of {columns:,} columns: {ours:.2f} s, pandas {bare:.3f} s")


def compare_workbook(folder: Path, rows: int) -> None:
    """Against calamine handing the same cells to Python, in processor time."""
    path, export = folder / "history.xlsx", made_up_export(rows)
    export[DATES] = export[DATES].apply(lambda dates: dates.dt.normalize())
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet()
        for position, name in enumerate(export):
            cells = export[name].astype(object).where(export[name].notna(), None)
            sheet.write_column(0, position, [name, *cells])

    def bare_load() -> object:
        book = CalamineWorkbook.from_path(path)
        return book.get_sheet_by_index(0, load_merged_cells=True).to_python()

    def seconds(read: Callable[[], object]) -> float:
        start = time.process_time()
        read()
        return time.process_time() - start

    runs = [(seconds(bare_load), seconds(partial(read_history, path))) for _ in range(3)]
    bare, ours = map(median, zip(*runs, strict=True))
    print(f"\n{rows:,} rows of xlsx, {path.stat().st_size / 2**20:.0f} MB")
    print(f"calamine {bare:.1f} s, read_history {ours:.1f} s, ratio {ours / bare:.2f}")


def measure_limit(folder: Path) -> None:
    """Each file is read by a process of its own, so that the peak is the reader's."""
    path = folder / "largest.csv"
    made_up_export(MAX_HISTORY_ROWS).to_csv(path, date_format=STYLES["timestamps"][1], index=False)
    command = [sys.executable, "-m", "benchmarks.reading", str(path)]
    print(f"\n{MAX_HISTORY_ROWS:,} rows with timestamps, {path.stat().st_size / 2**20:.0f} MB")
    sys.stdout.flush()
    subprocess.run(command, check=True)
    with path.open("r+b") as file:
        more = file.readlines(2**24)[1:]
        file.seek(0, 2)
        file.writelines(more)
    print(f"\nThe same with {len(more):,} rows more", flush=True)
    subprocess.run(command, check=True)


def read_once(path: Path) -> None:
    def outcome() -> str:
        try:
            return f"{len(read_history(path).orders):,} order lines"
        except InputError as error:
            return f"Refused ({error})"

    result, seconds = timed(outcome)
    print(f"{result} in {seconds:.1f} s, with a peak of {_peak_megabytes():,.0f} MB")


def _peak_megabytes() -> float:
    status = Path("/proc/self/status")
    if status.exists():
        # On Linux, getrusage also counts the peak of the process that started this one.
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def main() -> None:
    if len(sys.argv) > 1:
        read_once(Path(sys.argv[1]))
        return
    with tempfile.TemporaryDirectory() as folder:
        os.environ["KIT_PLANNER_HOME"] = folder
        compare_times(Path(folder))
        compare_grids()
        compare_wide_bill()
        measure_limit(Path(folder))
        compare_workbook(Path(folder), MAX_HISTORY_ROWS)


if __name__ == "__main__":
    main()
