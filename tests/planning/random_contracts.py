"""Small random jobs that mix the contract's terms, and a simulation of them by the docs.

The simulation takes only the plan's orders, and follows each unit. Days count from TODAY.
"""

import math
from collections import defaultdict

import numpy as np

from planner.project.edit import changed
from tests.planning import random_jobs as plain
from tests.projects import TODAY, later, part, project, table

HORIZON = 130


def random_contract(seed, most_parts=4, most_releases=3, sources=False):
    random = np.random.default_rng(seed)

    def sometimes(value, default, chance=0.35):
        return value if random.random() < chance else default

    def between(low, high):
        return int(random.integers(low, high + 1))

    def source(supplier, cost):
        quote = between(1, 12)
        days = sorted({quote, quote + between(1, 12), between(quote - 1, quote + 2)})
        return {
            "supplier": supplier,
            "unit_cost": cost,
            "quoted_days": quote,
            "lead_time": table(dict(zip(days, random.dirichlet([2] * len(days)), strict=True))),
            "min_order": sometimes(between(2, 14), 0),
            "pack_size": sometimes(between(2, 5), 1),
            "price_breaks": sometimes([{"quantity": between(4, 16), "unit_cost": 0.85 * cost}], []),
        }

    stages = sometimes(
        [{"name": x, "days": between(0, 4)} for x in "XYZ"[: between(2, 3)]], [], 0.5
    )
    parts = []
    for name in "ABCDEF"[: between(2, most_parts)]:
        cost, suppliers = float(random.choice([1, 8, 30])), random.permutation(list("NSW"))
        others = [source(str(x), cost * random.uniform(0.9, 1.6)) for x in suppliers[1:]]
        own = source(str(suppliers[0]) if sources else "NS"[between(0, 1)], cost)
        if sources and random.random() < 0.4:  # A factory that can be far out, and a broker.
            quote = own["quoted_days"]
            own["lead_time"] = table({quote: 0.75, quote + between(20, 40): 0.25})
            broker = {"quoted_days": 2, "lead_time": table({2: 0.9, 4: 0.1}), "unit_cost": 2 * cost}
            others[0] |= broker | {"price_breaks": []}
        fields = {
            **own,
            "per_unit": sometimes(2, 1),
            "on_hand": sometimes(between(1, 5), 0, 0.25),
            "extra_pieces": sometimes(1, 0, 0.2),
            "stage": stages[between(0, len(stages) - 1)]["name"] if stages else "",
            "customer_supplied": sometimes(not sources, False, 0.1),
            "other_sources": others[: between(0, 2)] if sources else [],
        }
        parts.append(part(name, **fields))
    dues = np.cumsum(
        [between(10, 24), *(between(4, 16) for _ in range(between(1, most_releases) - 1))]
    )
    releases = [{"due_date": later(int(due)), "quantity": between(2, 4)} for due in dues[:-1]]
    total = sum(each["quantity"] for each in releases) + between(2, 4)
    spread = {
        "kind": "table",
        "quantities": range(total - 1, total + 2),
        "chances": [0.3, 0.4, 0.3],
    }
    damages = {"rate": 0.02, "every_days": between(1, 7), "grace_days": between(0, 3)}
    first = between(0, 20)
    closure = {"from": later(first), "to": later(first + between(0, 4))}
    return project(
        *parts,
        suppliers=[
            {"name": "N", "closures": sometimes([closure], [])},
            {"name": "S", "schedules": sometimes(True, False), "cancel_days": sometimes(1, None)},
        ],
        calendar={"holidays": [later(between(5, 30))]},
        due_date=later(int(dues[-1])),
        releases=releases,
        demand=sometimes(spread, {"kind": "fixed", "quantity": total}, 0.5),
        stages=stages,
        assembly_days=sometimes(between(1, 2), 0),
        firm_days=sometimes(between(12, 30), None, 0.5),
        partial_shipments=sometimes(True, False),
        damages=sometimes(damages | {"cap": sometimes(0.06, None, 0.5)}, None, 0.5),
        price=random.uniform(150, 300),
        salvage=random.uniform(0, 15),
        tardiness_cost=10 ** random.uniform(-1, 0.7),
        holding_rate=random.uniform(0.5, 8),
        order_cost=sometimes(random.uniform(1, 12), 0, 0.7),
    )


def with_days(made, days):
    """For the helpers that know only a total of working days."""
    return changed(made, order=made.order.model_copy(update={"assembly_days": days, "stages": ()}))


def begins(made, due):
    """The day on which assembly must begin, by counting back over the working days."""
    day = (due - TODAY).days
    for _ in range(sum(made.order.stage_days)):
        day -= 1
        while not plain.is_open(made, day):
            day -= 1
    return day


def stage_day(made, component, begin):
    names = [stage.name for stage in made.order.stages]
    before = sum(made.order.stage_days[: names.index(component.stage) if component.stage else 0])
    return plain.ship_day(with_days(made, before), begin) if before else begin


def charge(order, days_late):
    cost = order.tardiness_cost * days_late
    if terms := order.damages:
        periods = math.ceil(max(days_late - terms.grace_days, 0) / terms.every_days)
        cost += order.price * min(terms.rate * periods, terms.cap or np.inf)
    return cost


def cheapest(source, pieces, stock=0, stock_cost=0):
    """The pieces, spend and stock charge of the best order for `pieces`, given some `stock`."""
    options = []
    for n in range(0, 90, int(source.pack_size)):
        if n + stock >= pieces and (n >= source.min_order or not n):
            spend, used = n * plain.piece_price(source, n), max(pieces - n, 0) * stock_cost
            options.append((round(spend + used, 9), n, spend, used))
    if pieces <= stock:
        return 0, 0.0, min(options)[0]
    return min(options)[1:]


class Simulation:
    def __init__(self, plan, random, draws):
        self.made, self.order, self.plan = plan.project, plan.project.order, plan
        self.random, self.draws = random, draws
        demand = self.order.demand
        if demand.kind == "fixed":
            self.demand = np.full(draws, demand.quantity)
        else:
            self.demand = random.choice(demand.quantities, draws, p=demand.chances)
        self.starts = np.cumsum([0, *(each.quantity for each in self.order.releases)])
        self.luck = defaultdict(self._luck)

    def _luck(self):
        return self.random.random(self.draws) < plain.DELAY_CORRELATION, self.random.random(
            self.draws
        )

    def need(self, component, kits):
        return kits * component.per_unit + component.extra_pieces * int((self.starts < kits).sum())

    def arrivals(self, source, day, fallback=None):
        """Lines from one supplier whose quotes run from one day are one order."""
        chances = self.by_day(source, day)
        if fallback:
            decided = (fallback.order.order_date - TODAY).days
            second = self.by_day(fallback.line.supply.terms, decided)
            first = np.minimum(chances, chances[decided]) if fallback.cancels else chances
            chances = 1 - (1 - first) * (1 - second)
        key = source.supplier, source.customer_supplied, day
        draw = np.where(*self.luck[key], self.random.random(self.draws))
        return np.searchsorted(chances, draw)

    def by_day(self, source, day):
        chances = np.zeros(HORIZON)
        for days, chance in zip(source.lead_time.days, source.lead_time.chances, strict=True):
            chances[plain.arrival(self.made, source.supplier, day, days)] += chance
        return np.append(chances.cumsum()[:-1], 1)

    def run(self):
        """Each future's profit, and each release's days late for each of its units."""
        order, kits, plan = self.order, self.plan.quantity, self.plan
        sold = np.minimum(self.demand, kits)
        listed = order.assembly_cost + sum(
            x.per_unit * x.cost_of_stock for x in self.made.components
        )
        recovered = order.salvage / listed
        last_due = (order.due_date - TODAY).days
        final = order.firm_days is not None and last_due - order.firm_days <= begins(
            self.made, order.due_date
        )
        profit = order.price * sold + order.salvage * (kits - sold) - order.assembly_cost * kits
        profit = profit + final * (1 - recovered) * order.assembly_cost * (kits - sold)
        reserves = {each.line.covers: each for each in plan.reserves}
        profit = profit - order.order_cost * sum(not x.lines[0].covers for x in plan.orders)

        # Each entry is one piece: its unit, its part, its arrival and its price.
        pieces = []
        for component, line in zip(self.made.components, plan.lines, strict=True):
            had, bought = component.on_hand, 0
            for each in sorted((x for x in line.new if not x.covers), key=lambda x: x.number):
                source, day = each.supply.terms, (each.starts - TODAY).days
                spend = np.full(self.draws, each.spend)
                if each.waits:
                    last = min(
                        kits,
                        max(
                            u
                            for u in range(kits + 1)
                            if self.need(component, u) <= had + each.pieces
                        ),
                    )
                    upto = min(int(plan.inputs.new_lines.buying.upto[each.number]), last)
                    assert (
                        order.due_dates[int((self.starts < upto).sum()) - 1] - each.order_date
                    ).days <= order.firm_days
                    spends = [
                        cheapest(
                            source,
                            self.need(component, min(u, upto)) - bought,
                            component.on_hand,
                            component.cost_of_stock,
                        )[1]
                        for u in range(self.demand.max() + 1)
                    ]
                    spend = np.array(spends)[self.demand]
                profit = profit - spend - recovered * (each.spend - spend)
                if fallback := reserves.get(each):
                    missed = 1 - self.by_day(source, day)[(fallback.order.order_date - TODAY).days]
                    missed = 1 if fallback.order.order_date == TODAY else missed
                    assert math.isclose(missed, fallback.chance, abs_tol=1e-9)
                    wanted = min(self.need(component, kits) - had, each.pieces)
                    cost = cheapest(fallback.line.supply.terms, wanted)[1] + order.order_cost
                    profit = profit - missed * (cost - fallback.cancels * each.spend)
                arrival = self.arrivals(source, day, fallback)
                for piece in range(int(had), int(had + each.pieces)):
                    unit = next(
                        (u for u in range(kits) if self.need(component, u + 1) > piece), kits - 1
                    )
                    pieces.append((unit, component, arrival, spend / each.pieces))
                had, bought = had + each.pieces, bought + each.pieces
            assert had >= self.need(component, kits)
            lacking = max(self.need(component, kits) - bought, 0)
            charged = lacking * component.cost_of_stock
            if lacking and line.stock_used:
                charged = min(
                    charged,
                    float(
                        plan.inputs.purchase(kits)
                        .stock_value[0][
                            plan.inputs.new_lines.part == self.made.rows()[component.id]
                        ]
                        .sum()
                    ),
                )
            profit = profit - charged
        return self._shipping(profit, pieces)

    def _shipping(self, profit, pieces):
        order, kits = self.order, self.plan.quantity
        release_of = [int((self.starts <= unit).sum()) - 1 for unit in range(kits)]
        batch_of = list(range(kits)) if order.partial_shipments else release_of
        late = defaultdict(list)
        ships = np.array(
            [plain.ship_day(with_days(self.made, sum(order.stage_days)), d) for d in range(HORIZON)]
        )
        for batch in sorted(set(batch_of)):
            units = [unit for unit in range(kits) if batch_of[unit] == batch]
            due = order.due_dates[release_of[units[0]]]
            kit = begins(self.made, due)
            own = [each for each in pieces if each[0] in units]
            begin = np.full(self.draws, max(kit, 0))
            for _, component, arrival, _ in own:
                begin = np.maximum(begin, np.searchsorted(self.stage_days(component), arrival))
            for _, component, arrival, price in own:
                held = stage_day(self.made, component, kit) - arrival + begin - kit
                profit = profit - order.holding_rate / 365 * price * held
            days = np.where(begin > kit, (ships[begin] - (due - TODAY).days).clip(0), 0)
            charges = np.array([charge(order, each) for each in range(HORIZON)])[days]
            # As in the paper, units that the customer wants beyond the kits are charged too.
            wanted = (
                self.demand if units[-1] == kits - 1 else np.minimum(self.demand, units[-1] + 1)
            )
            profit = profit - charges * (wanted - units[0]).clip(0)
            late[release_of[units[0]]].append(begin > kit)
        return profit, {release: np.any(each, axis=0) for release, each in late.items()}

    def stage_days(self, component):
        if not hasattr(self, name := f"days of {component.stage}"):
            setattr(
                self, name, np.array([stage_day(self.made, component, d) for d in range(HORIZON)])
            )
        return getattr(self, name)
