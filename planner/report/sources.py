"""Sources and fallbacks, in a buyer's words."""

from planner import wording
from planner.names import name_key
from planner.planning.lines import Reserve
from planner.planning.plan import Plan


def reserve_in_words(plan: Plan, reserve: Reserve) -> str:
    line, covered, currency = reserve.line, reserve.line.covers, plan.project.currency
    assert covered
    first, second = (wording.supplier(each.supply.supplier) for each in (covered, line))
    pieces = f"{wording.plain(line.pieces, grouped=True)} {plan.part_name(line)}"
    cancel = f", and cancel those from {first}" * reserve.cancels
    day, spend = wording.day(line.order_date), wording.money(line.spend, currency)
    if reserve.chance == 1:
        late = f"{pieces} from {first} will come too late."
        return f"{late} Order them from {second} on {day}{cancel}: {spend}."
    return (
        f"If the {pieces} from {first} have not come by {day}, order them from {second}{cancel}: "
        f"{wording.percent(reserve.chance)} likely, {spend}."
    )


def use_of_source(plan: Plan, part: int, supplier: str) -> str:
    """What the plan does with this source of the part in this row. Empty if nothing."""
    for reserve in plan.reserves:
        supply = reserve.line.supply
        if supply.part == part and name_key(supply.supplier) == name_key(supplier):
            return reserve_in_words(plan, reserve)
    own = [x for x in plan.lines[part].new if name_key(x.supply.supplier) == name_key(supplier)]
    if not own:
        return ""
    pieces = wording.count(sum(each.pieces for each in own), "piece")
    return f"The plan buys {pieces} from it. Its lead time: {own[0].supply.forecast.record}."
