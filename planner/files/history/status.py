"""What an ERP's status words say about an order line."""

import re
from dataclasses import dataclass

import numpy as np

from planner.arrays import Bools, Ints
from planner.files.cells.words import TICK, means_no, means_yes, plain
from planner.files.columns.reading import Reading
from planner.files.tables.column import Column

# The first that fits wins: "partially received" is not received, and "closed short" is closed.
_STATES = {
    "cancelled": r"^(?!.*(not |partial|partly)).*(cancel|void|delet|reject|storn|gelosch|an+ul)",
    "draft": r"draft|^rfq|quotation|entwurf|borrador|brouillon|(to|pending.*|waiting.*) approv",
    "closed": r"^(?!not |un|nicht )(.*(closed|short.?clos|geschlossen|beendet|cerrad|clotur|chius"
    r"|fechad|gesloten|finish|finali[sz]|terminat|archiv|settled|written off)"
    r"|(close|clsd?|ended|final( delivery)?|soldee?)$)",
    "partial": r"partial|partly|part rec|teil|parcial|partiel",
    "open": r"open|\bnot\b|^un|^incompl|pending rec|to receive|await|outstanding|transit|offen"
    r"|back.?order|on order|^ordered$|^pending$|^shipped$",
    "done": r"compl|received|delivered|fulfilled|done|invoiced|billed|erledigt|geliefert|endlief",
    # These say nothing about what is still to come.
    "placed": r"^$|^o$|approved|released|confirm|issued|sent|acknowl|accepted|active|late|overdue"
    r"|progress|process|purchase|placed|pending|new|created|bestellt|freigegeben|bestatigt",
}
# SAP's movement types for a reversed receipt and a return to the supplier are 102 and 122.
_RETURN = r"return|reversal|\brtv\b|retoure|rückliefer|devoluci|^1[02]2\b"


@dataclass(frozen=True, eq=False)
class Status:
    """The rows in each state. `closed` means that nothing more will come, `done` that all came."""

    cancelled: Bools
    draft: Bools
    closed: Bools
    done: Bools
    partial: Bools
    open: Bools
    returned: Bools
    unknown: Bools


def read_status(reading: Reading) -> Status:
    column = reading["status"]
    found, flagged = _states(column), _states(reading["closed"])
    rows = {name: found == position for position, name in enumerate(_STATES)}
    ended = [position for position, name in enumerate(_STATES) if name in ("closed", "done")]
    returned = column.matches(_RETURN)
    return Status(
        cancelled=rows["cancelled"] | reading["cancelled"].each(_is_cancelled, np.bool_),
        draft=rows["draft"],
        closed=rows["closed"] | rows["done"] | np.isin(flagged, ended),
        done=rows["done"],
        partial=rows["partial"],
        open=rows["open"],
        returned=reading["movement"].matches(_RETURN) | returned,
        unknown=(found < 0) & ~returned,
    )


def _states(column: Column) -> Ints:
    """Each row's position in `_STATES`, or -1."""

    def state(text: str) -> int:
        # In a column of ticks, such as "Closed" or "Is open", the heading says what one means.
        if re.fullmatch(TICK, text, re.IGNORECASE):
            text = column.name
        elif means_no(text):
            text = "closed" if "open" in column.name.lower() else ""
        words = plain(text)
        return next((i for i, known in enumerate(_STATES.values()) if re.search(known, words)), -1)

    return column.each(state, np.int64)


def _is_cancelled(mark: str) -> bool:
    # SAP's deletion indicator S blocks a line without deleting it.
    return means_yes(mark) and mark != "S"
