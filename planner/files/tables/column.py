"""A column of text, stored so that work is done once for each distinct cell."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self, TypeVar

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from planner.arrays import Bools, Ints

Codes = NDArray[np.int32]
_Value = TypeVar("_Value", bound=np.generic)

# Enough rows to tell dates from part numbers, few enough to look at every column.
_SAMPLE_ROWS = 200


@dataclass(frozen=True, eq=False)
class Column:
    """A column of text cells, in which row `i` holds `distinct[codes[i]]`.

    A million order lines have a few thousand different dates, so careful parsing in Python
    costs little when it runs on `distinct`.

    Attributes:
        typed: Texts that stood in a workbook as numbers, so that their point is a decimal point.
        repeats: The rows whose cell is a merged one that began higher up, if there are any.
        indents: How many spaces each cell began with, if any is indented.
    """

    codes: Codes
    distinct: pa.Array
    name: str = ""
    typed: frozenset[str] = frozenset()
    repeats: Bools | None = None
    indents: Ints | None = None

    @classmethod
    def of(cls, cells: Sequence[str] | pa.ChunkedArray, name: str = "") -> Self:
        if not isinstance(cells, pa.ChunkedArray):
            cells = pa.chunked_array([cells], pa.string())
        encoded = pc.dictionary_encode(cells).combine_chunks()
        return cls(encoded.indices.to_numpy(), encoded.dictionary, name)

    @classmethod
    def empty(cls, length: int) -> Self:
        return cls(np.broadcast_to(np.int32(0), length), pa.array([""]))

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, position: int | np.integer) -> str:
        return str(self.distinct[int(self.codes[position])].as_py())

    @cached_property
    def texts(self) -> list[str]:
        """The distinct cells."""
        return list(self.distinct.to_pylist())

    @cached_property
    def filled(self) -> Bools:
        return self._by_row(pc.not_equal(self.distinct, ""))

    @cached_property
    def looks(self) -> dict[str, bool]:
        """What its cells have been found to look like, so that they are examined only once."""
        return {}

    @property
    def repeated(self) -> Bools:
        return np.zeros(len(self), np.bool_) if self.repeats is None else self.repeats

    @cached_property
    def sample(self) -> list[str]:
        """Filled cells from the whole length of the column."""
        positions = np.flatnonzero(self.filled)
        step = max(1, len(positions) // _SAMPLE_ROWS)
        return list(self.distinct.take(self.codes[positions[::step]]).to_pylist())

    def cells(self) -> pa.Array:
        return self.distinct.take(np.ascontiguousarray(self.codes))

    def series(self, rows: Ints | Bools | slice = slice(None)) -> pd.Series:
        return pd.Series(self.distinct.take(np.ascontiguousarray(self.codes[rows])), dtype="str")

    def matches(self, pattern: str) -> Bools:
        """The rows in which an RE2 pattern is found, whatever the letter case."""
        return self._by_row(pc.match_substring_regex(self.distinct, pattern, ignore_case=True))

    def among(self, lower_case_texts: Sequence[str] | pa.Array) -> Bools:
        wanted = pa.array(lower_case_texts, pa.string())
        return self._by_row(pc.is_in(pc.utf8_lower(self.distinct), wanted))

    def each(self, read: Callable[[str], object], kind: type[_Value]) -> NDArray[_Value]:
        """`read` of every row's cell."""
        return np.array([read(text) for text in self.texts], dtype=kind).take(self.codes)

    def take(self, rows: Ints | Bools) -> Self:
        """The given rows. Cells of other rows are forgotten, so that they are not evidence."""
        codes = self.codes[rows]
        used = np.zeros(len(self.distinct), np.bool_)
        used[codes] = True
        renumbered = (np.cumsum(used) - 1).astype(np.int32)
        return replace(
            self,
            codes=renumbered.take(codes),
            distinct=self.distinct.filter(used),
            repeats=None if self.repeats is None else self.repeats[rows],
            indents=None if self.indents is None else self.indents[rows],
        )

    def respelled(self, spellings: Sequence[str] | pa.Array) -> Self:
        """The column with a new text in place of each distinct one."""
        encoded = pc.dictionary_encode(pa.array(spellings, pa.string()))
        codes = encoded.indices.to_numpy()[self.codes]
        return replace(self, codes=codes, distinct=encoded.dictionary)

    def replaced(self, pattern: str, replacement: str) -> Self:
        """The column with every match of an RE2 pattern replaced."""
        return self.respelled(pc.replace_substring_regex(self.distinct, pattern, replacement))

    def where(self, rows: Bools, other: "Column") -> Self:
        """The column with `other`'s cells in the given rows."""
        codes = np.where(rows, other.codes + len(self.distinct), self.codes)
        distinct = pa.concat_arrays([self.distinct, other.distinct])
        joined = replace(self, codes=codes, distinct=distinct, typed=self.typed | other.typed)
        return joined.respelled(distinct).take(np.arange(len(self)))

    def _by_row(self, flags: pa.Array) -> Bools:
        by_cell: Bools = flags.to_numpy(zero_copy_only=False)
        return by_cell.take(self.codes) if by_cell.any() else np.zeros(len(self), np.bool_)


def in_any(columns: Sequence[Column], pattern: str) -> Bools:
    """The rows in which any of the columns `matches`."""
    return np.asarray(matches_in(columns, pattern).any(axis=0))


def matching(columns: Sequence[Column], pattern: str) -> list[Column]:
    """The columns in which any row `matches`."""
    return [c for c, rows in zip(columns, matches_in(columns, pattern), strict=True) if rows.any()]


def found_in(columns: Sequence[Column], pattern: str) -> tuple[Bools, Column]:
    """The rows in which a cell other than a link `matches`, and those cells."""
    cells = Column.empty(len(columns[0]))
    for column in matching(columns, pattern):
        cells = cells.where(column.matches(pattern) & ~column.matches(r"^\W?http"), column)
    return cells.filled, cells


def matches_in(columns: Sequence[Column], pattern: str) -> Bools:
    """`matches` for each column, in one search, since compiling a pattern is the slow part."""
    cells = pa.concat_arrays([column.distinct for column in columns])
    found = pc.match_substring_regex(cells, pattern, ignore_case=True).to_numpy(False)
    starts = np.cumsum([0, *(len(column.distinct) for column in columns)])
    return np.array([found[at:][each.codes] for at, each in zip(starts, columns, strict=False)])
