"""A file that is uploaded but not yet used: what the user has said about it, and how it reads."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Generic, TypeVar

from planner.errors import InputError
from planner.files.columns.layout import Layout, Match
from planner.files.columns.reading import Reading
from planner.files.components.currencies import ExchangeRates
from planner.files.options import (
    AmbiguityError,
    ColumnChoice,
    DateOrder,
    DecimalMark,
    Options,
    TimeUnit,
)
from planner.files.tables.source import SheetError, open_table
from planner.files.tables.table import Table
from planner.progress import Progress
from planner.ui import session

Result = TypeVar("Result")

# Splitting the file into cells takes about this share of the time.
_SPLITTING = 0.7


@dataclass(frozen=True)
class Choices:
    """The arguments of the readers. None leaves one to the reader."""

    sheet: str | None = None
    encoding: str | None = None
    columns: ColumnChoice | None = None
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    lead_time_unit: TimeUnit | None = None
    as_of: date | None = None
    units: float = 1
    exchange_rates: ExchangeRates | None = None
    receipts: Table | None = None
    receipt_columns: ColumnChoice | None = None


class Draft(Generic[Result]):
    """Lives across reruns. A new choice reads the table again, but only a new sheet the file.

    Attributes:
        key: Starts the keys of this file's widgets, so that the next file's start afresh.
        questions: Those asked so far, by option. They stay so that an answer can be changed.
        recalled: Whether the columns are as chosen for an earlier file.
        companion: A second file or sheet that is read with this one.
    """

    def __init__(
        self,
        key: str,
        layout: Layout,
        read: Callable[[Reading, Choices], Result],
        besides: str | None = None,
    ) -> None:
        self.key, self.layout, self._read = key, layout, read
        self._besides = besides
        self.companion: Draft[None] | None = None
        self.choices = Choices()
        self.table: Table | None = None
        self.sheets: tuple[str, ...] = ()
        self.match: Match = {}
        self.result: Result | None = None
        self.error: InputError | None = None
        self.questions: dict[str, AmbiguityError] = {}
        self.recalled = False
        self.is_stale = True

    def choose(self, name: str, value: Any) -> None:
        self.choices, self.is_stale = replace(self.choices, **{name: value}), True
        if name in ("sheet", "encoding"):
            self.table, self.choices = None, replace(self.choices, columns=None)
        if name in ("sheet", "encoding", "columns"):
            self.recalled = False
            # The doubt may have been about a column that is no longer read.
            self.questions = {
                option: question
                for option, question in self.questions.items()
                if getattr(self.choices, option)
            }

    def choose_column(self, field: str, heading: str | None) -> None:
        """The column is taken from any other field that it was chosen for."""
        chosen = self.choices.columns or {}
        others = {name: taken for name, taken in chosen.items() if not taken or taken != heading}
        self.choose("columns", {**others, field: heading})

    def read(self, content: Callable[[], bytes], progress: Progress) -> None:
        self.result = self.error = None
        try:
            if self.table is None:
                self.table = self._open(content(), progress)
            progress(_SPLITTING)
            chosen = self.choices
            options = Options(
                chosen.columns or {}, chosen.date_order, chosen.decimal, chosen.lead_time_unit
            )
            reading = Reading(self.table, self.layout, options)
            self.match = reading.match
            self.result = self._read(reading, chosen)
        except InputError as error:
            # The traceback would keep every array of the failed attempt alive.
            self.error = error.with_traceback(None)
            if isinstance(error, AmbiguityError):
                self.questions[error.option] = error
            elif isinstance(error, SheetError):
                self.sheets = error.sheets
        self.is_stale = False

    def remember_columns(self) -> None:
        if self.companion:
            self.companion.remember_columns()
        if self.table is not None and self.choices.columns is not None:
            session.remember(self._memory_key(self.table), json.dumps(self.choices.columns))

    def _open(self, content: bytes, progress: Progress) -> Table:
        table = open_table(
            content,
            self.layout,
            self.choices.sheet,
            self.choices.encoding,
            lambda share: progress(_SPLITTING * share),
            self._besides,
        )
        self.sheets = table.sheets
        if columns := session.recall_mapping(self._memory_key(table)):
            self.choices, self.recalled = replace(self.choices, columns=columns), True
        return table

    def _memory_key(self, table: Table) -> str:
        headings = hashlib.sha256(json.dumps(sorted(table.headings)).encode()).hexdigest()
        return f"columns of {self.layout.name} {headings}"
