"""What has been done to an editable table, in this session or unheard of by the last."""

import json
import zlib
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

# What Streamlit reports of a table: its `edited_rows`, `added_rows` and `deleted_rows`.
Report = dict[str, Any]
UNTOUCHED: Report = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}


@dataclass(frozen=True)
class Edits:
    """All that has been done to the table since it was first drawn. Rows count from that time.

    Attributes:
        edited: The cells typed into each row. Added rows follow the last that was drawn.
        earlier: By row and column, what was typed there before, oldest first.
        problems: For `apply` to add to, about the cells that it leaves out while saving the rest.
    """

    edited: dict[int, dict[str, Any]]
    deleted: set[int]
    earlier: dict[tuple[int, str], list[Any]]
    problems: list[str] = field(default_factory=list)


def edited_rows(report: Report, drawn: int) -> dict[int, dict[str, Any]]:
    added = dict(enumerate(report["added_rows"], start=drawn))
    return {int(row): cells for row, cells in report["edited_rows"].items()} | added


class Heard(NamedTuple):
    """A report that was saved, in brief: enough to tell what a later one adds to it."""

    drawn: int
    added: int
    deleted: list[int]
    checksum: int

    @classmethod
    def of(cls, report: Report, drawn: int) -> Self:
        deleted = sorted(report["deleted_rows"])
        content = json.dumps([sorted(edited_rows(report, drawn).items()), deleted], sort_keys=True)
        return cls(drawn, len(report["added_rows"]), deleted, zlib.crc32(content.encode()))

    def remainder(self, report: Report, rows: int) -> Edits | None:
        """`report` as edits to the table of `rows` rows that was saved. None if that is unsure."""
        gone = set(self.deleted)
        kept = [row for row in range(self.drawn + self.added) if row not in gone]
        now = len(report["added_rows"])
        if len(kept) != rows or now < self.added:
            return None
        new = range(self.drawn + self.added, self.drawn + now)
        places = {row: place for place, row in enumerate([*kept, *new])}
        edited = edited_rows(report, self.drawn)
        return Edits(
            {places[row]: cells for row, cells in edited.items() if row in places},
            {places[row] for row in report["deleted_rows"] if row in places},
            defaultdict(list),
        )
