"""Rows that cut or cancel what is on order."""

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
    supplier, text = supplier_of(plan, cut.place.order), cut_in_words(plan, cut)
    meaning = NOT_SPENT if cut.assured else IF_AGREED
    if cut.cancels(line) and not line.share_of:
        why = "stock covers them" if cut.from_stock else "they are no longer needed"
        text += f": {'it has left the bill' if cut.removed else why}"
        return Action(Verb.CANCEL, supplier, text, cut.cash, meaning, cut)
    if cut.from_stock:
        text += ", as stock covers the rest"
    if cut.cash < (line.quantity - cut.keep) * awaited_lines(plan, [cut.place])[0].unit_cost - 0.01:
        text += (
            f". It loses a price break: each then costs {wording.price(cut.unit_cost, currency)}"
        )
    return Action(Verb.CUT, supplier, text, cut.cash, meaning, cut)


def _fewer_kits(plan: Plan, fewer: FewerKits) -> Action:
    after, cuts = outcome(plan, fewer), fewer.cuts
    suppliers = list(dict.fromkeys(supplier_of(plan, cut.place.order) for cut in cuts))
    lines = "; ".join(cut_in_words(plan, cut) for cut in cuts[:3])
    lines += f"; and {len(cuts) - 3} more" * (len(cuts) > 3)
    text = (
        f"{lines}. Building {wording.count(after.quantity, 'kit')} and not {plan.quantity:,} earns "
        f"{wording.money(after.gain, plan.project.currency)} more"
        + ", but only if every cut is agreed"
        * (len(cuts) > 1)
    )
    return Action(
        Verb.CUT,
        wording.listed(suppliers),
        text,
        fewer.cash,
        NOT_SPENT if all(cut.assured for cut in cuts) else IF_AGREED,
        fewer,
    )


def cut_in_words(plan: Plan, cut: Cut) -> str:
    line, order = line_at(plan.project, cut.place), on_order(plan, cut.place.order)
    if cut.cancels(line) and not line.share_of:
        return f"The {wording.plain(line.still_due, grouped=True)} {line.part} due on {order}"
    others = (line.share_of or line.quantity) - line.quantity
    before, after = (wording.plain(n + others, grouped=True) for n in (line.quantity, cut.keep))
    return f"{line.part} on {order}, from {before} to {after}"
