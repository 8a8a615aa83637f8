"""The options for reading a file, and the question that a reader asks when it needs one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from planner.errors import InputError

DateOrder = Literal["day-first", "month-first", "year-first"]
DecimalMark = Literal[".", ","]
TimeUnit = Literal["days", "working-days", "weeks", "months"]

# Field name -> column heading or letter. None: the file has no such column.
ColumnChoice = Mapping[str, str | None]
# Row number -> whether to read the row, whatever it looks like.
RowChoice = Mapping[int, bool]


@dataclass(frozen=True)
class Options:
    """Overrides for reading a table. Whatever is left unset is worked out from the file."""

    columns: ColumnChoice = field(default_factory=dict)
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    lead_time_unit: TimeUnit | None = None
    rows: RowChoice = field(default_factory=dict)

    @property
    def used_rows(self) -> list[int]:
        return [row for row, used in self.rows.items() if used]

    def __post_init__(self) -> None:
        if not isinstance(self.columns, Mapping):
            raise InputError("columns must map fields to headings, as in {'part': 'Item'}.")
        if not isinstance(self.rows, Mapping) or not all(isinstance(n, int) for n in self.rows):
            raise InputError("rows must map row numbers to True or False, as in {7: False}.")
        kinds = {"date_order": DateOrder, "decimal": DecimalMark, "lead_time_unit": TimeUnit}
        for name, kind in kinds.items():
            value, allowed = getattr(self, name), get_args(kind)
            if value is not None and value not in allowed:
                listed = " or ".join(map(repr, allowed))
                raise InputError(f"{name} cannot be {value!r}. Use {listed}.")


class AmbiguityError(InputError):
    """The file can be read in more than one way, and only its owner knows which is right.

    Attributes:
        question: The doubt, in a buyer's words.
        option: The field of `Options` that settles it.
        answers: Each value of that option, with what it would mean.
    """

    def __init__(self, question: str, option: str, answers: Mapping[str, str]) -> None:
        super().__init__(question, option, answers)
        self.question, self.option, self.answers = question, option, dict(answers)

    def __str__(self) -> str:
        answers = " or ".join(f"{value!r} ({meaning})" for value, meaning in self.answers.items())
        flag = self.option.replace("_", "-")
        return f"{self.question} Set {self.option} (--{flag}) to {answers}."
