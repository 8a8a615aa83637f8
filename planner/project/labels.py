"""What the order's fields are called, on the pages and in the downloads."""

from planner import wording
from planner.project.demand import (
    Demand,
    FixedDemand,
    NormalDemand,
    PoissonDemand,
    RecordDemand,
    TableDemand,
    ThreePointDemand,
)

ORDER_LABELS = {
    "due_date": "Due date",
    "price": "Selling price per unit",
    "assembly_days": "Assembly time (working days)",
    "assembly_cost": "Assembly cost per unit",
    "salvage": "Salvage value per unit",
    "tardiness_cost": "Late penalty per unit per day",
    "firm_days": "Quantity is final (days before it is due)",
    "partial_shipments": "The customer accepts partial shipments",
    "holding_rate": "Holding rate (% a year)",
    "order_cost": "Cost of placing one order",
    "usual_buffer": "Your usual buffer (days)",
    "min_quantity": "Contract minimum (units)",
    "shortage_cost": "Penalty per unit short",
    "build_quantity": "Fixed quantity (kits)",
    "on_time_target": "On-time target (%)",
    "respect_quotes": "Never order later than the quote allows",
    "demand_spread": "Spread of demand (%)",
    "lead_time_spread": "Spread of lead times (%)",
}
# Held as shares, and shown as percentages.
SHARES = ("holding_rate", "on_time_target", "demand_spread", "lead_time_spread")


def demand_in_words(demand: Demand) -> str:
    match demand:
        case FixedDemand():
            return f"Exactly {demand.quantity:,}"
        case PoissonDemand():
            return f"Poisson, average {demand.mean:,.10g}"
        case NormalDemand():
            return f"Normal, average {demand.mean:,.10g}, standard deviation {demand.sd:,.10g}"
        case ThreePointDemand():
            return f"{demand.lowest:,} to {demand.highest:,}, most likely {demand.likely:,}"
        case TableDemand():
            rows = zip(demand.quantities, demand.chances, strict=True)
            return "; ".join(f"{quantity:,} at {chance:.1%}" for quantity, chance in rows)
        case RecordDemand():
            orders = wording.count(len(demand.first_quantities), "past order")
            return f"{demand.quantity:,} as first ordered, changing as on {orders}"
