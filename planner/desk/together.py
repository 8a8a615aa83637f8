"""Advice that several jobs would each give on one order, given once."""

from dataclasses import dataclass
from datetime import date

from planner.advice.cutting import Cut
from planner.advice.rescheduling import Hurry
from planner.desk.desk import Desk
from planner.desk.orders import with_book_lines
from planner.project.ordering import line_at


@dataclass(frozen=True)
class Together:
    """An edit of lines in the order book, each named by its id.

    Attributes:
        promises: The day to ask for. It is the earliest that any job wants.
        cuts: The pieces that go, each with the job whose share they come out of.
    """

    promises: tuple[tuple[str, date], ...] = ()
    cuts: tuple[tuple[str, str, float], ...] = ()

    @classmethod
    def of(cls, desk: Desk, asked: list[tuple[str, Hurry | Cut]]) -> "Together":
        """One edit from several jobs' advice. `asked` has each job's id with its advice."""
        days: dict[str, date] = {}
        cuts = []
        for job_id, advice in asked:
            project = desk.project(job_id)
            if isinstance(advice, Cut):
                line = line_at(project, advice.place)
                cuts.append((line.id, job_id, line.quantity - advice.keep))
                continue
            for place, day in advice.promises:
                line_id = line_at(project, place).id
                days[line_id] = min(day, days.get(line_id, day))
        return cls(tuple(days.items()), tuple(cuts))

    def edit(self, desk: Desk) -> Desk:
        desk = with_book_lines(desk, {x: {"latest_promise": day} for x, day in self.promises})
        for line_id, job_id, pieces in self.cuts:
            quantity = desk.book.line(line_id).quantity - pieces
            desk = with_book_lines(desk, {line_id: {"quantity": quantity}}, job_id)
        return desk
