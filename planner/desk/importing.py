"""One open-order report for all jobs. A line goes to one job, or is split among its sharers."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import pandas as pd

from planner.desk.office import Office
from planner.files import OrderLines
from planner.names import name_key
from planner.planning.placing import with_plan_noted
from planner.project import OrderLine, Project
from planner.project.order_import import News, matched_rows, missing_from, news_in, with_news
from planner.project.ordering import Place, line_at
from planner.project.purchase_order import DECIMALS

# By the row's position in the report, the job that the buyer gave it to. "" is none of them.
Answers = Mapping[int, str]
Claims = dict[int, dict[str, Place]]


class _Taker(NamedTuple):
    """A job that uses the part of a line that no job has yet."""

    has_order: bool
    likely: bool
    to_order: float


@dataclass(frozen=True)
class Sorting:
    """
    Attributes:
        news: By job. Their `row` is the position in the whole report.
        questions: By row, the jobs that it could belong to. An answered one stays here.
        missing: By job, the open lines that the report does not have.
    """

    news: dict[str, list[News]]
    questions: dict[int, list[str]]
    missing: dict[str, list[Place]]


def sort_report(office: Office, report: OrderLines, answers: Answers) -> Sorting:
    """Closed jobs in the office keep their lines from going to others, and are not changed."""
    report = replace(report, lines=report.lines.reset_index(drop=True))
    jobs = [job for job, entry in office.entries.items() if entry.link.closed] + office.live
    projects = {job: office.settled(job) for job in jobs}
    keys = report.lines[["part", "order_number"]].map(name_key)
    rows = {job: _rows_about(project, keys) for job, project in projects.items()}
    missing = {
        job: missing_from(projects[job], replace(report, lines=report.lines.loc[sorted(rows[job])]))
        for job in office.live
    }
    questions: dict[int, list[str]] = {}
    claims = _known_lines(projects, report, rows, answers, questions)

    own: dict[str, dict[int, dict[str, Any]]] = {job: {} for job in jobs}
    for row, places in claims.items():
        lines = [line_at(projects[job], place) for job, place in places.items()]
        split = _split_rest if report.only_rests else _split
        shares = split(report.lines.loc[row], lines) if len(lines) > 1 else [{}]
        for job, share in zip(places, shares, strict=True):
            own[job][row] = share
    settled = claims.keys() | questions.keys()
    takers: dict[int, dict[str, _Taker]] = {}
    for job in office.live:
        free: dict[int, dict[str, Any]] = {row: {} for row in rows[job] - settled}
        numbers, wanted = _numbers(projects[job]), _to_order(office, job)
        for each in _news(office, job, report, own[job] | free):
            if each.row in free:
                has_order = keys["order_number"][each.row] in numbers
                taker = _Taker(has_order, each.likely, wanted[name_key(each.line["part"])])
                takers.setdefault(each.row, {})[job] = taker
    for row, offers in takers.items():
        able = _able(offers, report.lines["quantity"][row])
        if len(able) > 1 and any(taker.likely for taker in offers.values()):
            questions[row] = able
        if (job := able[0] if len(able) == 1 else answers.get(row, "")) in able:
            own[job][row] = {}
    news = {job: _news(office, job, report, own[job]) for job in office.live}
    return Sorting(
        {
            job: [replace(each, likely=each.likely or each.row in answers) for each in found]
            for job, found in news.items()
            if found
        },
        dict(sorted(questions.items())),
        missing,
    )


def with_all_news(office: Office, news: Mapping[str, Collection[News]]) -> Office:
    after = office
    for job, own in news.items():
        project = with_news(office.entries[job].project, own)
        if not all(each.place for each in own) and (plan := office.plan_if_any(job)):
            project = with_plan_noted(project, plan)
        after = after.with_entry(job, project=project)
    return after


def _able(takers: Mapping[str, _Taker], pieces: float) -> list[str]:
    """The jobs that a new line could be for."""
    numbered = [job for job, taker in takers.items() if taker.has_order]
    likely = [job for job, taker in takers.items() if taker.likely]
    if numbered:
        # An order that one job has may have gained a line for another.
        return numbered if any(takers[job].to_order for job in numbered) else likely
    if len(likely) == 1:
        rest = pieces - takers[likely[0]].to_order
        return [job for job, taker in takers.items() if taker.likely or 0 < taker.to_order <= rest]
    return likely or list(takers)


def _to_order(office: Office, job: str) -> dict[str, float]:
    """By the part's key."""
    plan, pieces = office.plan_if_any(job), defaultdict[str, float](float)
    for line in plan.lines if plan else ():
        pieces[name_key(line.component.part)] += line.to_order
    return pieces


def _known_lines(
    projects: Mapping[str, Project],
    report: OrderLines,
    rows: dict[str, set[int]],
    answers: Answers,
    questions: dict[int, list[str]],
) -> Claims:
    """The rows that are lines of jobs. A job that loses one to another looks again without it."""
    matches: dict[str, dict[int, Place]] = {}
    while True:
        claims: Claims = {}
        for job, project in projects.items():
            if job not in matches:
                order = sorted(rows[job])
                found = matched_rows(project, replace(report, lines=report.lines.loc[order]))
                matches[job] = {order[at]: place for at, place in found.items()}
            for row, place in matches[job].items():
                claims.setdefault(row, {})[job] = place
        losers: set[str] = set()
        for row, places in sorted(claims.items()):
            if len(places) == 1 or losers & places.keys():
                continue
            owners = _owners(projects, report, row, places)
            if owners is None:
                questions[row] = list(dict.fromkeys([*questions.get(row, []), *places]))
                owners = [answers.get(row, "")]
            for job in places.keys() - owners:
                rows[job].discard(row)
                del matches[job]
                losers.add(job)
            if losers and row in questions and not answers.get(row):
                for others in rows.values():
                    others.discard(row)
        if not losers:
            return claims


def _owners(
    projects: Mapping[str, Project], report: OrderLines, row: int, places: Mapping[str, Place]
) -> list[str] | None:
    """The job whose line this is, or the jobs that share it. None if there is no telling."""
    orders = {job: projects[job].purchase_orders[place.order] for job, place in places.items()}
    jobs = [job for job in orders if orders[job].number] or list(orders)
    lines = {job: line_at(projects[job], places[job]) for job in jobs}
    pieces = {job: x.still_due if report.only_rests else x.quantity for job, x in lines.items()}
    quantity = report.lines["quantity"][row]
    if len(jobs) == 1 or math.isclose(sum(pieces.values()), quantity):
        return jobs
    joint = all(orders[job].order_cost is not None for job in jobs)
    # What is left of a shared line can equal one job's share by chance.
    exact = [job for job in jobs if pieces[job] == quantity and not (joint and report.only_rests)]
    if len(exact) == 1:
        return exact
    if joint and exact:  # Two lines alike on one joint order: either will do for either job.
        return exact[:1]
    return jobs if joint else None


def _split(row: Any, lines: list[OrderLine]) -> list[dict[str, Any]]:
    """What each sharer's row says. The first is served first, and the last takes any change."""
    ordered = row["quantity"] if row["quantity"] > 0 else sum(line.quantity for line in lines)
    arrived = row["received"] - sum(line.received for line in lines)
    arrived = arrived if arrived > 0 else 0.0
    day = max((day for day, _ in row["receipts"]), default=None)
    shares: list[dict[str, Any]] = []
    for line in lines:
        last = len(shares) == len(lines) - 1
        quantity = round(ordered if last else min(line.quantity, ordered), DECIMALS)
        more = arrived if last else min(arrived, max(quantity - line.received, 0))
        ordered, arrived = ordered - quantity, arrived - more
        dated = [(each.on, each.quantity) for each in line.receipts] + [(day, more)]
        shares.append(
            {
                "quantity": quantity,
                "received": round(line.received + more, DECIMALS),
                "receipts": tuple(dated) if day else (),
                "closed": row["closed"] or not quantity,
            }
        )
    return shares


def _split_rest(row: Any, lines: list[OrderLine]) -> list[dict[str, Any]]:
    """The same for a report that gives only what is still due. That is the last sharers'."""
    rest, shares = row["quantity"], list[dict[str, Any]]()
    for line in reversed(lines):
        shares.insert(0, {"quantity": min(rest, line.still_due)})
        rest = round(rest - shares[0]["quantity"], DECIMALS)
    return shares


def _news(
    office: Office, job: str, report: OrderLines, rows: Mapping[int, Mapping[str, Any]]
) -> list[News]:
    """What these rows, each with these fields replaced, would change in the job."""
    if not rows:
        return []
    order, plan = sorted(rows), office.plan_if_any(job)
    records = report.lines.loc[order].to_dict("records")
    lines = [{**record, **rows[row]} for row, record in zip(order, records, strict=True)]
    to_order = {index: line.to_order for index, line in enumerate(plan.lines if plan else ())}
    own = replace(report, lines=pd.DataFrame(lines, dtype=object))
    found = news_in(office.settled(job), own, office.today, to_order)
    return [replace(each, row=order[each.row]) for each in found]


def _rows_about(project: Project, keys: pd.DataFrame) -> set[int]:
    names = {name for part in project.components for name in (part.part, part.supplier_part)}
    names |= {line.part for order in project.purchase_orders for line in order.lines}
    about = keys["part"].isin(set(map(name_key, names)) - {""})
    return set(keys.index[about | keys["order_number"].isin(_numbers(project))])


def _numbers(project: Project) -> set[str]:
    return {name_key(order.number) for order in project.purchase_orders if order.number}
