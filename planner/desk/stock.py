"""The stock list: how many pieces of each part are free for the jobs to use."""

import hashlib
import json
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from planner.errors import InputError
from planner.limits import MAX_STOCK_ROWS
from planner.names import name_key
from planner.project.fields import MAX_PIECES
from planner.project.purchase_order import DECIMALS


@dataclass(frozen=True)
class Stock:
    """The stock list. `rows` has each part's name and pieces, by its `name_key`."""

    rows: Mapping[str, tuple[str, float]] = field(default_factory=dict)

    def pieces(self, part: str) -> float:
        return self.rows.get(name_key(part), (part, 0.0))[1]

    def counted(self, counts: Iterable[tuple[str, float]]) -> "Stock":
        """The list with these parts at these counts."""
        rows = dict(self.rows)
        for part, pieces in counts:
            if not name_key(part):
                raise InputError("Give the part's number or name.")
            if not 0 <= pieces <= MAX_PIECES:
                raise InputError(f"The stock of {part[:80]} must be from 0 to {MAX_PIECES:,}.")
            rows[name_key(part)] = part.strip(), round(float(pieces), DECIMALS)
        if len(rows) > MAX_STOCK_ROWS:
            raise InputError(f"The stock list is past the limit of {MAX_STOCK_ROWS:,} parts.")
        return Stock(rows)

    @classmethod
    def unpack(cls, packed: bytes) -> "Stock":
        return cls().counted(json.loads(zlib.decompress(packed)))

    @cached_property
    def packed(self) -> bytes:
        """The list as compressed JSON, for the database."""
        return zlib.compress(json.dumps(list(self.rows.values())).encode(), level=1)

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.packed).hexdigest()
