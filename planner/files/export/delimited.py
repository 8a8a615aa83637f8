"""CSV downloads."""

import pandas as pd

# What a spreadsheet takes for the start of a formula.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def csv_bytes(table: pd.DataFrame) -> bytes:
    """The table as CSV, with an apostrophe before any text that would run as a formula.

    The byte-order mark makes Excel read the file as UTF-8.
    """
    guarded = table.copy()
    for name in table.select_dtypes(include=["object", "string", "category"]):
        guarded[name] = table[name].astype(object).map(_guarded)
    guarded.columns = pd.Index([_guarded(name) for name in table.columns])
    return guarded.to_csv(index=False, lineterminator="\r\n").encode("utf-8-sig")


def _guarded(cell: object) -> object:
    if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS):
        return f"'{cell}"
    return cell
