"""What a job's fields are called on the pages, in the downloads and in error messages."""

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
    "respect_quotes": "Never order later than the quoted lead time allows",
    "demand_spread": "Spread of the quantity (%)",
    "lead_time_spread": "Spread of lead times (%)",
}
# Held as shares, and shown as percentages.
SHARES = ("holding_rate", "on_time_target", "demand_spread", "lead_time_spread")


# The fields whose names in the code are not plain as they stand.
_OTHER_LABELS = {
    "rate": "Damages for each period",
    "every_days": "Length of a period (days)",
    "grace_days": "Days of grace",
    "cap": "Cap on the damages",
    "mean": "Average",
    "sd": "Standard deviation",
    "likely": "Most likely",
    "first_quantities": "Quantity first ordered",
    "final_quantities": "Final quantity",
    "chances": "Chance",
    "chance": "On-time chance",
    "valid_days": "Valid for (days)",
    "on_time_share": "Deliveries that arrive on time",
    "typical_delay": "Average delay when late",
    "workdays": "Working days",
    "components": "Parts",
    "per_unit": "Quantity per unit",
    "min_order": "Minimum order",
    "quoted_days": "Quoted lead time",
    "cancel_days": "Free to cancel (days before)",
    "first": "First day",
    "from": "First day",
    "last": "Last day",
    "to": "Last day",
    "number": "Order number",
    "ordered_on": "Order date",
    "promised_on": "First promise",
    "receipts": "Receipt",
    "rejections": "Rejection",
    "on": "Date",
}


def label_of(field: str) -> str:
    """What a buyer calls the field of this name."""
    return (ORDER_LABELS | _OTHER_LABELS).get(field) or field.replace("_", " ").capitalize()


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
