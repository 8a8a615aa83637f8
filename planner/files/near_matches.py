"""Names that are probably the same supplier or part, spelt differently."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from difflib import SequenceMatcher

from planner.files.cells.words import plain
from planner.names import name_key

_LEGAL_FORMS = re.compile(
    r"\b(the|and|inc|incorporated|corp|corporation|co|company|ltd|limited|llc|llp|plc|gmbh|mbh|ag|"
    r"kg|sa|sas|sarl|srl|spa|sl|bv|nv|ab|as|oy|pty|pvt|kk)\b"
)
_ALIKE = 0.85
# Each name is compared closely with only a few others, found through its rarest letter triples.
_SHORTLIST = 5
_RAREST_TRIPLES = 8
_COMMON_TRIPLE = 200


def near_matches(names: Iterable[str], known: Iterable[str]) -> dict[str, str]:
    """For each name that is not among the known ones, the known one that it most resembles.

    These are suggestions for a person to confirm. Names that differ only in letter case or
    spacing already match, and get none.
    """
    spellings = {name_key(name): name for name in known}
    by_core = {_core(name): name for name in reversed(spellings.values())}
    with_triple: dict[str, list[str]] = defaultdict(list)
    for core in by_core:
        for triple in _triples(core):
            with_triple[triple].append(core)
    suggestions = {}
    for name in dict.fromkeys(names):
        core = _core(name)
        if not core or name_key(name) in spellings:
            continue
        postings = sorted(filter(None, map(with_triple.get, _triples(core))), key=len)
        shared = Counter(c for cores in postings[:_RAREST_TRIPLES] for c in cores[:_COMMON_TRIPLE])
        shortlist = [core] if core in by_core else [c for c, _ in shared.most_common(_SHORTLIST)]
        likeness, best = max(
            ((_likeness(core, other), other) for other in shortlist), default=(0, "")
        )
        if likeness >= _ALIKE:
            suggestions[name] = by_core[best]
    return suggestions


def _core(name: str) -> str:
    """The name's words, without punctuation, accents, leading zeros or legal form."""
    words = " ".join(re.findall(r"[^\W_]+", plain(name).replace(".", "")))
    core = " ".join(_LEGAL_FORMS.sub("", words).split()) or words
    return re.sub(r"\b0+(?=\d)", "", core)


def _triples(core: str) -> list[str]:
    letters = f" {core.replace(' ', '')} "
    return list(dict.fromkeys(letters[start : start + 3] for start in range(len(letters) - 2)))


def _likeness(one: str, other: str) -> float:
    short, long = sorted((one, other), key=len)
    letters = short.replace(" ", ""), long.replace(" ", "")
    if letters[0] == letters[1]:
        return 1.0
    # One name continues the other, as "Arrow Electronics" does "Arrow".
    if len(short) > 2 and long.startswith(f"{short} "):
        return _ALIKE
    # R-1002 and R-1003 are different parts, however alike they look.
    if re.findall(r"\d+", short) != re.findall(r"\d+", long):
        return 0.0
    return SequenceMatcher(None, *letters).ratio()
