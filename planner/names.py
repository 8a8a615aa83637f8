"""Keys that tell whether two spellings name the same supplier, part or order."""

import re
import unicodedata
from functools import lru_cache

_WHOLE_NUMBER = re.compile(r"(\d{1,3}(?:[,.'’]\d{3})+|\d+)(?:[.,]00?)?")


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """A key that is equal for names that differ only in letter case or spacing."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def number_key(number: str) -> str:
    """As `name_key`, and equal however a spreadsheet has written it: 004501, 4,501 or 4501.0."""
    key = name_key(number)
    if not key.isalnum() and (whole := _WHOLE_NUMBER.fullmatch(key)):
        key = re.sub(r"\D", "", whole[1])
    return key.lstrip("0") or key[:1]
