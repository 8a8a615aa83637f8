"""The words in a cell or heading, in a form that can be compared."""

import re
import unicodedata

_NOTHING = re.compile(
    r"[\W_]*(n/?a|n\.a|n/?d|k\.? ?a|none|null|nil|nan|nat|tb[acd]"
    r"|not (available|applicable))?[\W_]*",
    re.IGNORECASE,
)
# What a spreadsheet shows where a formula has failed, in several languages.
ERROR = r"^(#[¡¿]?[A-Z/0 ]{3,12}[!?]|#N/?[AVD]|Err:\d{3})$"
TICK = r"x|y|yes|true|1|ja?|wahr|oui|vrai|s[ií]|✓|✔"
# In a make-or-buy column. SAP's letters are E and F.
MADE = (
    r"make|made|m|e|manufactured?|fabricated?|in.?house|phantom|build|produced?|eigenfertigung"
    r"|(3d.?)?print(ed)?|machined"
)
BOUGHT = r"buy|bought|b|f|p|purchased?|cots|off.the.shelf|fremdbezug|(zu)?kauf(teil)?"
_NO = re.compile(r"no?|false|falsch|faux|f|0|nein|non|nee", re.IGNORECASE)


def plain(text: str) -> str:
    """The text in lower case, without accents or typographic variants."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def means_nothing(text: str) -> bool:
    """Whether a cell is blank, or holds a stand-in such as "-" or "n/a"."""
    # A row of hashes is a value that was too wide for its column.
    return bool(_NOTHING.fullmatch(text)) and not text.startswith(("##", "#N", "#n"))


def means_no(text: str) -> bool:
    return bool(_NO.fullmatch(text))


def means_yes(text: str) -> bool:
    """Whether a cell in a column of ticks is ticked."""
    return text in ("✓", "✔", "*") or not (means_nothing(text) or means_no(text))
