"""When two spellings are the same supplier or part."""

import unicodedata
from functools import lru_cache


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """A key that is equal for names that differ only in letter case or spacing."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())
