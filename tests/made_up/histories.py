"""Made-up delivery histories of differing character, and each as it stood on earlier days."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from planner.history import ORDER_COLUMNS, History

START, DAYS = pd.Timestamp("2024-01-01"), 730


@dataclass(frozen=True)
class Character:
    """A made-up history of two years.

    Attributes:
        deliveries: Whether they mostly land on the quote, scatter around it, or ignore it.
        worsening: What delays are multiplied by in the second year.
        freaks: When one order in 200 is three to eight months late: never, only in the first half
            year, or all along.
        souring: One supplier in five is late three times as often and as long in the last 8 months.
        lines: Lines on each order. Each takes its own chance.
    """

    orders: int
    suppliers: int
    deliveries: Literal["on", "around", "ignoring"] = "on"
    worsening: float = 1.0
    freaks: Literal["never", "old", "recurring"] = "never"
    souring: bool = False
    lines: int = 1


CHARACTERS = {
    "8 suppliers, 600 orders": Character(600, 8),
    "5 suppliers, 150 orders": Character(150, 5),
    "500 thin suppliers": Character(4_000, 500),
    "no spike on the quote": Character(2_000, 20, "around"),
    "quotes are only the days needed": Character(2_000, 20, "ignoring"),
    "delays double in the second year": Character(2_000, 20, worsening=2.0),
    "freak delays, old": Character(2_000, 20, freaks="old"),
    "freak delays that recur": Character(2_000, 20, freaks="recurring"),
    "some suppliers get worse": Character(2_000, 20, souring=True),
}


def made_up(character: Character, seed: int = 0) -> History:
    """As exported on the last day, with some orders still open."""
    return exported_on(all_delivered(character, seed), START + pd.Timedelta(days=DAYS - 1))


def all_delivered(character: Character, seed: int = 0) -> History:
    random = np.random.default_rng(seed)
    rows, suppliers = character.orders * character.lines, character.suppliers
    order = np.arange(rows) // character.lines
    supplier = random.integers(suppliers, size=character.orders)[order]
    part = random.integers(5, size=rows)
    ordered = random.integers(DAYS, size=character.orders)[order]
    quote = random.choice([7, 14, 28, 42, 84, 140], size=(suppliers, 5))[supplier, part]
    late_share = random.beta(1, 2.5, suppliers)[supplier]
    size = random.lognormal(0, 0.7, suppliers)[supplier]
    size *= np.where(ordered >= 365, character.worsening, 1)
    if character.souring:
        factor = np.where((supplier % 5 == 0) & (ordered >= DAYS - 240), 3, 1)
        late_share, size = late_share * factor, size * factor
    if character.deliveries == "on":
        delay = np.ceil(size * np.sqrt(quote + 7) * random.lognormal(-0.3, 0.9, rows))
        days = quote + delay * (random.random(rows) < late_share)
    elif character.deliveries == "around":
        days = np.round(quote * random.lognormal(late_share - 0.3, 0.12 * size))
    else:
        usual = random.choice([10, 20, 40, 70], size=suppliers)[supplier]
        quote = np.ceil(usual * random.lognormal(0.1, 0.45, rows))
        days = np.round(usual * random.lognormal(0, 0.25, rows))
    last_freak = {"never": 0, "old": 180, "recurring": DAYS}[character.freaks]
    is_freak = (random.random(rows) < 1 / 200) & (ordered < last_freak)
    days = days + is_freak * random.integers(90, 240, rows)
    orders = (
        pd.DataFrame(
            {
                "supplier": [f"Supplier {code}" for code in supplier],
                "part": [f"P-{code}" for code in 5 * supplier + part],
                "ordered": START + pd.to_timedelta(ordered, unit="D"),
                "quoted_days": quote,
                "days": days,
                "is_open": False,
                "order_number": [f"PO-{number}" for number in order],
                "quantity": np.nan,
                "latest_quoted_days": quote,
                "row": np.arange(rows) + 2,
            }
        )
        .assign(line="")
        .astype(ORDER_COLUMNS)
    )
    return History(orders)


def exported_on(history: History, day: pd.Timestamp) -> History:
    """What an export at the end of that day would have held."""
    orders = history.orders[history.orders["ordered"] <= day]
    waited = (day - orders["ordered"]).dt.days
    is_open = orders["is_open"] | (orders["days"] > waited)
    return History(orders.assign(days=orders["days"].clip(upper=waited), is_open=is_open))
