"""What an ERP's status words say about an order line."""

import re
from dataclasses import dataclass

import numpy as np

from planner.arrays import Bools
from planner.files.cells.words import means_yes, plain
from planner.files.columns.reading import Reading

# The first that fits wins: "partially received" is not received, and "closed short" is closed.
_STATES = {
    "cancelled": r"^(?!.*(not |partial|partly)).*(cancel|void|delet|reject|storn|gelosch|an+ul)",
    "draft": r"draft|^rfq|quotation|entwurf|borrador|brouillon|(to|pending.*|waiting.*) approv",
    "closed": r"closed|short.?clos|abgeschlossen|geschlossen|cerrad|clotur",
    "partial": r"partial|partly|part rec|teil|parcial|partiel",
    "open": r"open|\bnot\b|^un|^incompl|pending rec|to receive|await|outstanding|transit|offen"
    r"|back.?order|on order|^ordered$|^pending$|^shipped$",
    "done": r"compl|received|delivered|fulfilled|done|invoiced|billed|erledigt|geliefert|endlief",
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


def read_status(reading: Reading) -> Status:
    column = reading["status"]
    states = list(_STATES)

    def state(text: str) -> int:
        # In a column of ticks, such as "Closed", the heading says what a tick means.
        if re.fullmatch(r"x|y|yes|true|1|ja|wahr", text, re.IGNORECASE):
            text = column.name
        words = plain(text)
        return next((i for i, name in enumerate(states) if re.search(_STATES[name], words)), -1)

    found = column.each(state, np.int64)
    rows = {name: found == position for position, name in enumerate(states)}
    return Status(
        cancelled=rows["cancelled"] | reading["cancelled"].each(_is_cancelled, np.bool_),
        draft=rows["draft"],
        closed=rows["closed"] | rows["done"],
        done=rows["done"],
        partial=rows["partial"],
        open=rows["open"],
        returned=reading["movement"].matches(_RETURN) | column.matches(_RETURN),
    )


def _is_cancelled(mark: str) -> bool:
    # SAP's deletion indicator S blocks a line without deleting it.
    return means_yes(mark) and mark != "S"
