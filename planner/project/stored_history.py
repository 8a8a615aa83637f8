"""A delivery history as part of a job: comparable, hashable and convertible to JSON."""

import hashlib
import zlib
from datetime import date
from functools import cached_property
from typing import Annotated, Any, Self

import numpy as np
import pandas as pd
from pydantic import Field, model_validator
from pydantic_core import core_schema, to_json

from planner.history import ORDER_COLUMNS, Export, History, no_rows
from planner.limits import MAX_HISTORY_ROWS
from planner.project.fields import Column, Record

# Two centuries: whatever the reader lets through must open again.
_Span = Annotated[float, Field(ge=-75_000, le=75_000)]
_Row = Annotated[int, Field(ge=0, le=10**9)]


class _Columns(Record):
    """A table stored column by column, which is far smaller and quicker than row by row."""

    @model_validator(mode="after")
    def _same_length(self) -> Self:
        if len({len(column) for _, column in self if column is not None}) > 1:
            raise ValueError("every column must have the same number of entries")
        return self


class _Orders(_Columns):
    days: Annotated[
        Column[Annotated[int, Field(ge=0, le=75_000)]], Field(max_length=MAX_HISTORY_ROWS)
    ]
    supplier: Column[str] | None = None
    part: Column[str] | None = None
    ordered: Column[date | None] | None = None
    quoted_days: Column[_Span | None] | None = None
    is_open: Column[bool] | None = None
    order_number: Column[str] | None = None
    quantity: Column[float | None] | None = None
    latest_quoted_days: Column[_Span | None] | None = None
    row: Column[_Row] | None = None
    line: Column[str] | None = None

    def frame(self) -> pd.DataFrame:
        count = len(self.days)
        blank = {"str": "", "bool": False}
        columns = {}
        for name, dtype in ORDER_COLUMNS.items():
            values = getattr(self, name)
            if values is None:
                values = range(2, count + 2) if name == "row" else [blank.get(dtype)] * count
            columns[name] = pd.Series(values, dtype=dtype)
        return pd.DataFrame(columns)


class _Rows(_Columns):
    row: Column[_Row] = Field(default_factory=list)
    reason: Column[str] = Field(default_factory=list)

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(dict(self)).astype(no_rows().dtypes.to_dict())


class _Document(Record):
    """A history as the `history` key of a job file has it."""

    orders: _Orders
    file_name: str = ""
    as_of: date | None = None
    warnings: Column[str] = Field(default_factory=list)
    left_out: _Rows = _Rows()
    merged: _Rows = _Rows()

    def stored(self) -> "StoredHistory":
        history = History(
            self.orders.frame(),
            self.left_out.frame(),
            self.merged.frame(),
            self.warnings,
            self.as_of,
        )
        return StoredHistory(history, self.file_name)


class StoredHistory:
    """A history and the name of its file. Two are equal when their contents are."""

    def __init__(self, history: History, file_name: str = "") -> None:
        self.history = history.history() if isinstance(history, Export) else history
        self.file_name = file_name

    @classmethod
    def unpack(cls, packed: bytes) -> "StoredHistory":
        """The history whose `packed` form this is."""
        stored = _Document.model_validate_json(zlib.decompress(packed)).stored()
        stored.packed = packed
        return stored

    @cached_property
    def packed(self) -> bytes:
        """The JSON form, compressed for the database."""
        return zlib.compress(to_json(self._document()), level=1)

    @cached_property
    def digest(self) -> str:
        """A hash of the contents, under which the database keeps the history once."""
        return hashlib.sha256(self.packed).hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, StoredHistory) and (self is other or self.digest == other.digest)

    def __hash__(self) -> int:
        return hash(self.digest)

    def _document(self) -> dict[str, Any]:
        history = self.history
        # Without line numbers, a history is stored as it was before it could have them.
        columns = [x for x in ORDER_COLUMNS if x != "line" or (history.orders[x] != "").any()]
        return {
            "file_name": self.file_name,
            "as_of": history.as_of,
            "warnings": list(history.warnings),
            "orders": {name: _json_values(history.orders[name]) for name in columns},
            "left_out": {name: _json_values(history.left_out[name]) for name in _Rows.model_fields},
            "merged": {name: _json_values(history.merged[name]) for name in _Rows.model_fields},
        }

    @classmethod
    def __get_pydantic_core_schema__(cls, _source: Any, _handler: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(
            lambda given: (
                given if isinstance(given, cls) else _Document.model_validate(given).stored()
            ),
            serialization=core_schema.plain_serializer_function_ser_schema(cls._document),
        )


def _json_values(column: pd.Series) -> list[Any]:
    """A column as JSON values, with null where it has none."""
    values = column.to_numpy()
    if values.dtype.kind == "M":
        values = np.datetime_as_string(values, unit="D")
    cells: list[Any] = np.where(column.isna(), np.array(None), values.astype(object)).tolist()
    return cells
