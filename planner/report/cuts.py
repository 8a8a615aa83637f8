"""Rows that cut or cancel what is on order."""

from dataclasses import replace

from planner import wording
from planner.advice.advice import outcome
from planner.advice.cutting import Cut, FewerKits
from planner.planning.plan import Plan
from planner.project.ordering import line_at
from planner.report.action import (
    IF_AGREED,
    NOT_SPENT,
    Action,
    Verb,
    awaited_lines,
    on_order,
    supplier_of,
)


def cut_action(plan: Plan, cut: Cut | FewerKits) -> Action:
    if isinstance(cut, FewerKits):
        return _fewer_kits(plan, cut)
    line, currency = line_at(plan.project, cut.place), plan.project.currency
    action = Action(
        verb=Verb.CUT,
        supplier=supplier_of(plan, cut.place.order),
        what=cut_in_words(plan, cut),
        money=cut.cash,
        meaning=NOT_SPENT if cut.assured else IF_AGREED,
        subject=cut,
    )
    if cut.cancels(line) and not line.share_of:
        why = "Stock covers them" if cut.from_stock else "They are no longer needed"
        why = "The part has left the bill of materials" if cut.removed else why
        return replace(action, verb=Verb.CANCEL).explained(why)
    placed = awaited_lines(plan, [cut.place])[0]
    dearer = cut.cash < (line.quantity - cut.keep) * placed.unit_cost - 0.01
    each = wording.price(cut.unit_cost, currency)
    return action.explained(
        "Stock covers the rest" if cut.from_stock else "The rest is no longer needed",
        f"It loses a price break: each then costs {each}" * dearer,
    )


def _fewer_kits(plan: Plan, fewer: FewerKits) -> Action:
    after, cuts = outcome(plan, fewer), fewer.cuts
    suppliers = list(dict.fromkeys(supplier_of(plan, cut.place.order) for cut in cuts))
    lines = "; ".join(cut_in_words(plan, cut) for cut in cuts[:3])
    why = (
        f"Building {wording.count(after.quantity, 'kit')} and not {plan.quantity:,} earns "
        f"{wording.money(after.gain, plan.project.currency)} more"
    )
    return Action(
        verb=Verb.CUT,
        supplier=wording.listed(suppliers),
        what=lines + f"; and {len(cuts) - 3} more" * (len(cuts) > 3),
        why=(why + ", but only if every cut is agreed" * (len(cuts) > 1),),
        money=fewer.cash,
        meaning=NOT_SPENT if all(cut.assured for cut in cuts) else IF_AGREED,
        subject=fewer,
    )


def cut_in_words(plan: Plan, cut: Cut) -> str:
    line, order = line_at(plan.project, cut.place), on_order(plan, cut.place.order)
    if cut.cancels(line) and not line.share_of:
        return f"The {wording.plain(line.still_due, grouped=True)} {line.part} due on {order}"
    others = (line.share_of or line.quantity) - line.quantity
    before, after = (wording.plain(n + others, grouped=True) for n in (line.quantity, cut.keep))
    return f"{line.part} on {order}, from {before} to {after}"
