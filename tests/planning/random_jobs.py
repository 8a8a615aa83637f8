"""Small random jobs that use every buying rule, and a plain reading of them by the docs.

Nothing here calls the planner. Days count from TODAY.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from tests.projects import TODAY, later, part, project, table

DELAY_CORRELATION = 0.8  # The documented default, with no history.
HORIZON = 70


def random_job(seed, most_parts=3):
    random = np.random.default_rng(seed)

    def sometimes(value, default, chance=0.35):
        return value if random.random() < chance else default

    def between(low, high):
        return int(random.integers(low, high + 1))

    parts, orders = [], {}
    for name in "ABCDEFGH"[: between(1, most_parts)]:
        days = sorted({*random.choice(12, between(1, 2)).tolist(), between(4, 11)})
        cost, supplier = (
            float(random.choice([0, 1, 8, 30], p=[0.1, 0.3, 0.3, 0.3])),
            "NS"[between(0, 1)],
        )
        fields = {
            "supplier": supplier,
            "unit_cost": cost,
            "quoted_days": between(0, 8),
            "lead_time": table(dict(zip(days, random.dirichlet([1] * len(days)), strict=True))),
            "per_unit": sometimes(float(random.choice([0.5, 2, 3])), 1),
            "min_order": sometimes(between(1, 11), 0),
            "pack_size": sometimes(between(2, 6), 1),
            "on_hand": sometimes(between(1, 9), 0),
            "scrap": sometimes(0.1, 0),
            "price_breaks": sometimes([{"quantity": between(2, 24), "unit_cost": 0.6 * cost}], []),
            "shipment": sometimes(supplier, "", 0.2),
        }
        if not fields["shipment"]:
            fields["pinned_date"] = sometimes(later(between(0, 4)), None, 0.1)
            for _ in range(sometimes(between(1, 2), 0)):
                ordered, quantity = -between(0, 3), between(1, 9)
                receipt = {"on": later(between(ordered, 0)), "quantity": between(1, quantity + 1)}
                promise = later(ordered + fields["quoted_days"] + between(5, 9))
                line = {
                    "part": name,
                    "quantity": quantity,
                    "unit_cost": sometimes(0.9 * cost, None),
                    "latest_promise": sometimes(promise, None),
                    "receipts": sometimes([receipt], []),
                    "closed": sometimes(True, False, 0.15),
                }
                orders.setdefault((supplier, later(ordered)), []).append(line)
        parts.append(part(name, **fields))
    first = between(-2, 10)
    closure = {"from": later(first), "to": later(first + between(0, 4))}
    terms = {"name": "N", "closures": sometimes([closure], []), "order_cost": sometimes(9, None)}
    fewest = between(1, 6)
    return project(
        *parts,
        orders=[{"supplier": s, "ordered_on": day, "lines": x} for (s, day), x in orders.items()],
        suppliers=[terms],
        calendar={"holidays": [later(between(5, 16))]},
        due_date=later(between(4, 14)),
        assembly_days=sometimes(between(1, 2), 0),
        demand={
            "kind": "table",
            "quantities": range(fewest, fewest + 5),
            "chances": 0.02 + 0.9 * random.dirichlet([1] * 5),
        },
        price=random.uniform(40, 200),
        salvage=random.uniform(-5, 20),
        tardiness_cost=10 ** random.uniform(-2, 1),
        holding_rate=random.uniform(0.2, 10),
        order_cost=sometimes(random.uniform(0, 20), 0, 0.6),
        min_quantity=sometimes(between(1, 12), 0),
        shortage_cost=sometimes(15, 0),
        respect_quotes=bool(random.random() < 0.6),
    )


def is_open(made, day):
    return later(day).weekday() < 5 and later(day) not in made.calendar.holidays


def ship_day(made, kit):
    while not is_open(made, kit):
        kit += 1
    for _ in range(made.order.assembly_days):
        kit += 1
        while not is_open(made, kit):
            kit += 1
    return kit


def kit_day(made):
    day = (made.order.due_date - TODAY).days
    for _ in range(made.order.assembly_days):
        day -= 1
        while not is_open(made, day):
            day -= 1
    return day


def supplier_works(made, supplier, day):
    closures = made.suppliers[0].closures if supplier == "N" else ()
    return not any(each.first <= later(day) <= each.last for each in closures)


def arrival(made, supplier, day, lead_time):
    while lead_time > 0:
        day += 1
        lead_time -= supplier_works(made, supplier, day)
    return day


def order_cost(made, supplier):
    own = made.suppliers[0].order_cost if supplier == "N" else None
    return made.order.order_cost if own is None else own


def piece_price(component, pieces):
    reached = [each.unit_cost for each in component.price_breaks if pieces >= each.quantity]
    return min([component.unit_cost, *reached])


def arrivals(made, component, ordered, shift=0):
    """The chance of arriving by each day from today on, given that it has not come yet."""
    chances = np.zeros(HORIZON)
    for days, chance in zip(component.lead_time.days, component.lead_time.chances, strict=True):
        if (day := arrival(made, component.supplier, ordered, max(days + shift, 0))) >= 0:
            chances[day] += chance
    return chances.cumsum() / chances.sum()


@dataclass
class Supply:
    """What a quantity takes, whatever the new orders' dates.

    `new` has each part's pieces and spend. `received` has a day and a spend, and `awaited` an
    order, the chances of arrival and a spend, for each delivery that the kit waits for.
    """

    cost: float
    new: dict
    received: list
    awaited: list


def supply(made, quantity):
    found = Supply(0.0, {}, [], [])
    for order in made.purchase_orders:
        found.cost += order_cost(made, order.supplier)
    for component in made.components:
        need = quantity * Fraction(str(component.per_unit)) * (1 + Fraction(str(component.scrap)))
        came, due = [], []
        for order in made.purchase_orders:
            ordered = (order.ordered_on - TODAY).days
            for line in (line for line in order.lines if line.part == component.part):
                cost = (
                    piece_price(component, line.quantity)
                    if line.unit_cost is None
                    else line.unit_cost
                )
                came += [((r.on - TODAY).days, r.quantity, cost) for r in line.receipts]
                rest = line.quantity - sum(r.quantity for r in line.receipts)
                if rest > 0 and not line.closed:
                    shift = 0
                    if line.latest_promise:
                        span = range(ordered + 1, (line.latest_promise - TODAY).days + 1)
                        shift = sum(supplier_works(made, order.supplier, day) for day in span)
                        asked = arrival(made, order.supplier, ordered, component.quoted_days)
                        while not is_open(made, asked):
                            asked += 1
                        shift -= component.quoted_days
                        if shift > 0 and line.latest_promise <= later(asked):
                            shift = 0
                    by_day = arrivals(made, component, ordered, shift)
                    due.append((-by_day.sum(), rest, cost, id(order), by_day))
        have = Fraction(component.on_hand)
        for day, pieces, cost in sorted(came, key=lambda each: each[0]):
            found.received += [(day, pieces * cost)] * (have < need)
            have, found.cost = have + Fraction(pieces), found.cost + pieces * cost
        due.sort(key=lambda each: each[0])
        for turn, (_, pieces, cost, order, by_day) in enumerate(due):
            # The kit's last pieces may also come from a later line that has enough of them.
            for _, more, _, other, other_by_day in due[turn + 1 :]:
                if have + Fraction(min(pieces, more)) >= need and other != order:
                    by_day = 1 - (1 - by_day) * (1 - other_by_day)
            found.awaited += [(order, by_day, pieces * cost)] * (have < need)
            have, found.cost = have + Fraction(pieces), found.cost + pieces * cost
        gap = max(need - have + Fraction(component.on_hand), 0)
        options = [
            (round(n * piece_price(component, n) + max(gap - n, 0) * component.unit_cost, 9), n)
            for n in range(0, 80, int(component.pack_size))
            if n >= need - have and (n >= component.min_order or not n)
        ]
        cost, pieces = min(options)
        found.cost += cost
        if have < need:
            found.new[component] = pieces, pieces * piece_price(component, pieces)
    return found


def takings(made, quantity, demand):
    order, sold = made.order, np.minimum(demand, quantity)
    money = order.price * sold + order.salvage * (quantity - sold) - order.assembly_cost * quantity
    return money - order.shortage_cost * (demand - sold)


def customer_waits(made):
    """The days by which the shipment is late, for each day on which the last part can come."""
    kit, due = kit_day(made), (made.order.due_date - TODAY).days
    return np.array([max(ship_day(made, d) - due, 0) * (d > kit) for d in range(HORIZON)])


def boxes_of(new):
    boxes = {}
    for component in new:
        boxes.setdefault(component.shipment or component.part, []).append(component)
    return list(boxes.values())


def allowed_days(made, box):
    days, kit = [day for day in range(30) if is_open(made, day)], kit_day(made)
    days = [day for day in days if supplier_works(made, box[0].supplier, day)]
    if box[0].pinned_date:
        return [day for day in days if later(day) <= box[0].pinned_date][-1:] or days[:1]
    quote = max(member.quoted_days for member in box) * made.order.respect_quotes
    return [day for day in days if arrival(made, box[0].supplier, day, quote) <= kit] or days[:1]


def together(chances):
    return DELAY_CORRELATION * np.min(chances, axis=0) + (1 - DELAY_CORRELATION) * math.prod(
        chances
    )
