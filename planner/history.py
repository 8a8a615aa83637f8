"""The delivery history: past order lines, with the days quoted and the days taken."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date

import numpy as np
import pandas as pd

from planner.arrays import Ints
from planner.names import name_key

# Every column of `History.orders`, with its type. Unknown text is "", unknown numbers are NaN.
ORDER_COLUMNS = {
    "supplier": "str",
    "part": "str",
    "ordered": "datetime64[s]",
    "quoted_days": "float64",
    "days": "int64",
    "is_open": "bool",
    "order_number": "str",
    "quantity": "float64",
    "latest_quoted_days": "float64",
    "row": "int64",
    "line": "str",
}
# Even an excellent supplier is often a day early or late. This share of deliveries exactly on
# their promise, among at least this many, is the ERP's doing.
_TOO_PUNCTUAL = 0.8
_ENOUGH_TO_JUDGE = 10


def overwritten_promises(orders: pd.DataFrame) -> str | None:
    """A warning when so many deliveries land on their promise that it must have followed them."""
    slips = (orders["days"] - orders["quoted_days"])[~orders["is_open"]].dropna()
    if len(slips) < _ENOUGH_TO_JUDGE or (share := (slips == 0).mean()) < _TOO_PUNCTUAL:
        return None
    return (
        f"{share:.0%} of deliveries arrived exactly on the promised date. The ERP has probably "
        "overwritten the promises, which makes suppliers look safer than they are. Export the "
        "original promised date if you can."
    )


def no_rows() -> pd.DataFrame:
    """An empty list of spreadsheet rows, each with a reason."""
    return pd.DataFrame({"row": pd.Series(dtype="int64"), "reason": pd.Series(dtype="str")})


@dataclass(frozen=True, eq=False)
class History:
    """Past purchase-order lines, one observation each.

    Attributes:
        orders: A row per order line. `ordered` is its date (NaT in a file of day counts),
            `quoted_days` the days to the first promise and `latest_quoted_days` to the current
            one. `days` runs to the receipt that completed the line, or to `as_of` while
            `is_open`. `row` is the line's first row, as numbered in a spreadsheet. Lines added
            from a later export carry on from the last number. `line` is its number on its order.
        left_out: `row` and `reason` for each row that was not used.
        merged: `row` and `reason` for each row that was folded into another row's line.
        warnings: What the reader wants the user to know.
        as_of: The day the file describes. None when it has no dates.
    """

    orders: pd.DataFrame
    left_out: pd.DataFrame = field(default_factory=no_rows)
    merged: pd.DataFrame = field(default_factory=no_rows)
    warnings: list[str] = field(default_factory=list)
    as_of: date | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Export(History):
    """A history as it was just read, with what only matters when it is added to an earlier one.

    Attributes:
        cancelled: The lines left out as cancelled, or as closed with no receipt. They have the
            columns of `orders`, as open lines that have not waited.
    """

    cancelled: pd.DataFrame

    def history(self) -> History:
        """The same as a plain `History`, without the cancelled lines."""
        return History(self.orders, self.left_out, self.merged, self.warnings, self.as_of)


def coded(
    column: "pd.Series[str]", key: Callable[[str], str] = name_key
) -> tuple[Ints, dict[str, int], list[str]]:
    """Number the distinct names in a column, where names with an equal `key` are one.

    Gives each line's code, the code of each key, and each code's first spelling.
    """
    positions, names = column.factorize()
    codes: dict[str, int] = {}
    spellings: dict[int, str] = {}
    by_position = np.empty(len(names), dtype=np.int64)
    for position, name in enumerate(map(str, names.tolist())):
        by_position[position] = code = codes.setdefault(key(name), len(codes))
        spellings.setdefault(code, name)
    return by_position[positions], codes, list(spellings.values())


def group_codes(*columns: np.ndarray | pd.Series) -> Ints:
    """A code from 0 up for each row, equal for rows that agree in all the columns.

    Blanks equal each other.
    """
    codes = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        positions, values = pd.factorize(np.asarray(column), use_na_sentinel=False)
        codes = pd.factorize(codes * len(values) + positions)[0]
    return codes.astype(np.int64, copy=False)
