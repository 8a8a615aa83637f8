"""A made-up job for motor controllers. Every name and figure in it is invented.

All dates count from today, so the example never goes stale.
"""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

import numpy as np
import pandas as pd

from planner.history import ORDER_COLUMNS, History
from planner.project import Calendar, Component, CustomerOrder, Project, StoredHistory
from planner.project.demand import ThreePointDemand
from planner.project.part import BillLine

_HISTORY_DAYS = 730


@dataclass(frozen=True)
class _Character:
    """How a made-up supplier behaves over its `orders` past orders.

    `delay` and `head_start` are averages, as shares of the quoted lead time.
    """

    orders: int
    late_share: float
    delay: float
    early_share: float = 0.15
    head_start: float = 0.08


_SUPPLIERS = {
    "Alder Distribution": _Character(260, late_share=0.05, delay=0.25, early_share=0.4),
    "Brightwater Semi": _Character(130, late_share=0.40, delay=0.12),
    "Copperline Circuits": _Character(70, late_share=0.30, delay=0.12),
    "Dunmore Metalwork": _Character(90, late_share=0.85, delay=0.18, early_share=0.02),
    "Eastgate Magnetics": _Character(60, late_share=0.20, delay=0.30),
    "Fenwick Cable": _Character(80, late_share=0.10, delay=0.10, early_share=0.7, head_start=0.15),
    "Granite Displays": _Character(7, late_share=0.30, delay=0.15),
    "Harbour Packaging": _Character(110, late_share=0.15, delay=0.20),
}

# By supplier: part, description, pieces a unit, cost, quoted days, pack size.
_PARTS = {
    "Alder Distribution": [
        ("CAP-470U", "Bus capacitor 470 µF", 4, 1.85, 21, 4),
        ("CAP-100N", "Ceramic capacitor 100 nF", 36, 0.012, 7, 4000),
        ("RES-10K", "Resistor 10 kΩ", 48, 0.004, 7, 5000),
        ("RES-SHUNT", "Current shunt 2 mΩ", 3, 0.92, 14, 10),
        ("TRM-6P", "Terminal block, 6 way", 2, 2.40, 14, 1),
        ("RLY-24V", "Safety relay 24 V", 1, 4.10, 28, 1),
    ],
    "Brightwater Semi": [
        ("MCU-M4", "Microcontroller", 1, 11.80, 84, 1),
        ("PWR-600V", "Power module 600 V", 1, 46.00, 70, 1),
        ("DRV-3PH", "Gate driver", 3, 3.20, 56, 1),
        ("ISO-CAN", "Isolated CAN transceiver", 1, 2.75, 42, 1),
    ],
    "Copperline Circuits": [
        ("PCB-CTRL", "Control board, 6 layers", 1, 14.50, 28, 1),
        ("PCB-PWR", "Power board, heavy copper", 1, 19.00, 35, 1),
    ],
    "Dunmore Metalwork": [
        ("ENC-BASE", "Die-cast enclosure", 1, 38.00, 42, 1),
        ("ENC-LID", "Enclosure lid", 1, 12.50, 35, 1),
        ("HSK-120", "Heat sink 120 mm", 1, 16.20, 28, 1),
        ("BRK-DIN", "Rail bracket", 2, 1.60, 21, 1),
    ],
    "Eastgate Magnetics": [
        ("XFM-AUX", "Auxiliary transformer", 1, 7.40, 49, 1),
        ("CHK-CM", "Common-mode choke", 2, 5.30, 42, 1),
    ],
    "Fenwick Cable": [
        ("HAR-MAIN", "Main harness", 1, 13.60, 28, 1),
        ("HAR-IO", "Signal harness", 1, 6.20, 21, 1),
        ("FAN-60", "Fan 60 mm with lead", 1, 5.90, 35, 1),
    ],
    "Granite Displays": [("LCD-28", "Display 2.8 inch", 1, 21.00, 63, 1)],
    "Harbour Packaging": [
        ("BOX-01", "Printed carton", 1, 1.90, 14, 5),
        ("FOAM-01", "Foam insert", 2, 0.85, 14, 10),
        ("LBL-RATE", "Rating label", 1, 0.22, 10, 50),
    ],
}


@lru_cache(maxsize=2)
def example_project(today: date) -> Project:
    """The example job: 25 parts from eight suppliers, with two years of their deliveries."""
    bill = (
        BillLine(
            part=part,
            supplier=supplier,
            description=description,
            per_unit=per_unit,
            unit_cost=cost,
            quoted_days=quote,
            pack_size=pack,
        )
        for supplier, parts in _PARTS.items()
        for part, description, per_unit, cost, quote, pack in parts
    )
    # As if they were uploaded, so that the buyer's own bill takes their place.
    components = tuple(Component(**dict(line), as_read=line) for line in bill)
    friday = today + timedelta(days=(4 - today.weekday()) % 7)
    order = CustomerOrder(
        due_date=friday + timedelta(weeks=22),
        demand=ThreePointDemand(lowest=400, likely=500, highest=700),
        price=480,
        assembly_days=5,
        assembly_cost=65,
        # Most parts fit other products, so a spare kit loses less than a missed sale.
        salvage=260,
        tardiness_cost=2.4,
        order_cost=75,
        usual_buffer=14,
    )
    return Project(
        name="Example: motor controllers",
        made_up=True,
        order=order,
        calendar=Calendar(country="US"),
        components=components,
        history=StoredHistory(_history(today), "made-up deliveries"),
    )


def _history(today: date) -> History:
    random = np.random.default_rng(2000)
    orders = pd.concat([_orders(supplier, random) for supplier in _SUPPLIERS])
    orders = orders.sort_values("age", ascending=False, kind="stable", ignore_index=True)
    orders = orders.assign(
        ordered=pd.Timestamp(today) - pd.to_timedelta(orders["age"], unit="D"),
        is_open=orders["days"] > orders["age"],
        days=orders[["days", "age"]].min(axis=1),
        order_number=[f"PO-{4001 + line}" for line in orders.index],
        quantity=np.nan,
        latest_quoted_days=orders["quoted_days"],
        row=orders.index + 2,
        line="",
    )
    return History(orders[list(ORDER_COLUMNS)].astype(ORDER_COLUMNS), as_of=today)


def _orders(supplier: str, random: np.random.Generator) -> pd.DataFrame:
    character, parts = _SUPPLIERS[supplier], _PARTS[supplier]
    count = character.orders
    chosen = random.integers(len(parts), size=count)
    quotes = np.array([part[4] for part in parts])[chosen]
    draw = random.random(count)
    late = np.ceil(quotes * random.gamma(2, character.delay / 2, count))
    early = np.ceil(quotes * random.uniform(0, 2 * character.head_start, count))
    slips = np.select(
        [draw < character.late_share, draw > 1 - character.early_share], [late, -early]
    )
    return pd.DataFrame(
        {
            "supplier": supplier,
            "part": np.array([part[0] for part in parts])[chosen],
            "age": random.integers(1, _HISTORY_DAYS, count),
            "quoted_days": quotes,
            "days": quotes + slips,
        }
    )
