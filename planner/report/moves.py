"""How a job has moved, and why."""

from datetime import timedelta

from planner import wording
from planner.desk.desk import Desk
from planner.desk.looks import Look, look_at
from planner.progress import Progress, unwatched

# A chance that moves by less than this reads the same.
_NOTICEABLE = 0.005
_INPUTS = {
    "due date": "the due date changed",
    "quantity": "the quantity changed",
    "parts": "the parts changed",
    "terms": "its terms or costs changed",
    "pins": "a pinned date changed",
    "stock": "its stock changed",
    "calendar": "the calendar changed",
    "suppliers": "a supplier's settings changed",
    "assumption": "the assumption changed",
    "history": "new deliveries changed the forecasts",
}


def movement(before: Look, now: Look) -> str:
    """How a job's outlook has changed since an earlier look, and why. Empty if it has not."""
    if not (moved := _outlook(before, now)):
        return ""
    since = wording.day(before.day)
    if now.day - before.day <= timedelta(days=1):
        since = "earlier today" if before.day == now.day else "yesterday"
    causes = _causes(before, now)[:3] or [f"{wording.days((now.day - before.day).days)} passed"]
    return f"Since {since}, {moved}: {'; '.join(causes)}."


def jobs_moved(before: Desk, after: Desk, progress: Progress = unwatched) -> list[str]:
    """A sentence for each job whose plan is no longer the same."""
    jobs, moved = [job_id for job_id in after.live if job_id in before.live], []
    for done, job_id in enumerate(jobs):
        progress(done / len(jobs))
        if before.project(job_id) == after.project(job_id):
            continue
        old, new = before.plan_if_any(job_id), after.plan_if_any(job_id)
        if not (old and new):
            if old or new:
                moved.append(
                    f"{after.name(job_id)} can {'now' if new else 'no longer'} be planned."
                )
            continue
        gain = new.expected_profit - old.expected_profit
        days = [[(x.order_date, x.to_order) for x in plan.lines] for plan in (old, new)]
        lines = sum(was != now for was, now in zip(*days, strict=False))
        facts = [_outlook(look_at(old), look_at(new))]
        if lines:
            facts.append(f"{wording.count(lines, 'line')} to order differently")
        if abs(gain) >= wording.HALF_A_CENT:
            facts.append(f"profit {wording.money(gain, new.project.currency, signed=True)}")
        if any(facts):
            moved.append(f"{after.name(job_id)}: {', '.join(filter(None, facts))}.")
    return moved


def _outlook(before: Look, now: Look) -> str:
    was, chance = wording.percent(before.on_time), wording.percent(now.on_time)
    if abs(now.on_time - before.on_time) >= _NOTICEABLE and was != chance:
        way = "up" if now.on_time > before.on_time else "down"
        return f"on-time chance {way} from {was} to {chance}"
    if days := (now.ships - before.ships).days:
        return f"likely to ship {wording.days(abs(days))} {'later' if days > 0 else 'sooner'}"
    return ""


def _causes(before: Look, now: Look) -> list[str]:
    def bought(look: Look, part: str) -> float:
        return round(look.due.get(part, 0) + look.received.get(part, 0), 6)

    # A top-up comes with a promise of its own, which is no supplier's change of mind.
    same = [part for part in now.promised if bought(now, part) == bought(before, part)]
    promises = [(x, now.promised[x], before.promised.get(x, now.promised[x])) for x in same]
    came = [part for part, n in now.received.items() if n > before.received.get(part, 0)]
    events = {
        "{} became overdue": [part for part in now.overdue if part not in before.overdue],
        "{} got a later promise": [part for part, day, was in promises if day > was],
        "{} got an earlier promise": [part for part, day, was in promises if day < was],
        "{} arrived": [part for part in came if part not in now.due],
        "some of {} arrived": [part for part in came if part in now.due],
        "less of {} is on order": [x for x in before.due if bought(now, x) < bought(before, x)],
        "you ordered {}": [x for x in now.due if bought(now, x) > bought(before, x)],
        "still no {}": [x for x in now.overdue if x in before.overdue and now.day > before.day],
        "the day to order {} passed": [
            x for x, day in before.to_order.items() if day < now.day and x in now.to_order
        ],
    }
    changed = [
        words for name, words in _INPUTS.items() if now.inputs[name] != before.inputs.get(name)
    ]
    culprit = (now if now.on_time < before.on_time else before).culprit
    happened = [
        words.format(wording.listed(sorted(parts, key=lambda part: part != culprit), 1))
        for words, parts in sorted(events.items(), key=lambda event: culprit not in event[1])
        if parts
    ]
    # The history has news on most days, so it comes last.
    return sorted(changed + happened, key=lambda words: words == _INPUTS["history"])
