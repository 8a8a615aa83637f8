"""Figures as a buyer reads them. Every page, download and message formats them here."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from decimal import ROUND_HALF_UP, Decimal, localcontext
from itertools import pairwise

# Less than this shows as no money at all.
HALF_A_CENT = 0.005


def money(amount: float, currency: str, *, signed: bool = False) -> str:
    """An amount of money: whole from 10 up, and with cents below that."""
    size = abs(amount)
    digits = f"{size:,.0f}" if round(size, 2) >= 10 or size < HALF_A_CENT else f"{size:,.2f}"
    sign = "" if size < HALF_A_CENT else "−" if amount < 0 else "+" if signed else ""
    return f"{sign}{_with_currency(digits, currency)}"


def price(amount: float, currency: str, *, exact: bool = False) -> str:
    """The price of one piece, which may be a fraction of a cent. On an order it is `exact`."""
    decimals = 6 if exact or abs(amount) < 0.1 else 2 if abs(amount) >= 1 else 4
    whole, fraction = f"{amount:,.{decimals}f}".split(".")
    return _with_currency(f"{whole}.{fraction.rstrip('0').ljust(2, '0')}", currency)


def line_amount(pieces: float, unit_cost: float) -> Decimal:
    """What an order line comes to, as a supplier works it out: in decimal, and half a cent up."""
    with localcontext(prec=60, rounding=ROUND_HALF_UP):
        return (Decimal(plain(pieces)) * Decimal(f"{unit_cost:.12g}")).quantize(Decimal("0.01"))


def cents(amount: Decimal, currency: str) -> str:
    return _with_currency(f"{amount:,.2f}", currency)


def plain(number: float, *, grouped: bool = False) -> str:
    """A quantity or price in full, with no trailing zeros."""
    return f"{number:{',' * grouped}.6f}".rstrip("0").rstrip(".")


def _with_currency(digits: str, currency: str) -> str:
    return f"{currency} {digits}" if currency[-1:].isalpha() else f"{currency}{digits}"


def percent(share: float) -> str:
    """A forecast chance. Near the ends it gains a decimal, and it is never rounded to certainty."""
    if share <= 0 or share >= 1:
        return "0%" if share <= 0 else "100%"
    if share > 0.999:
        return "over 99.9%"
    if share < 0.001:
        return "under 0.1%"
    return f"{share:.0%}" if 0.1 <= share < 0.9 else f"{share:.1%}"


def points(change: float) -> str:
    """A change in a chance, in percentage points."""
    return f"{signed(100 * change, 1)} points"


def signed(number: float, decimals: int = 0) -> str:
    digits = f"{abs(number):,.{decimals}f}"
    return digits if round(number, decimals) == 0 else f"{'−' if number < 0 else '+'}{digits}"


def count(number: float, noun: str, plural: str | None = None) -> str:
    """A number with its noun: '1 part', '2 parts'."""
    digits = f"{number:,.3f}".rstrip("0").rstrip(".")
    return f"{digits} {noun if digits == '1' else plural or noun + 's'}"


def days(number: float) -> str:
    """A length of time, with fewer decimals the longer it is."""
    return count(round(number, 0 if abs(number) >= 10 else 1 if abs(number) >= 1 else 2), "day")


def day(when: date) -> str:
    """A date that reads the same in every country: 'Mon 4 Jan 2027'."""
    return f"{when:%a} {when.day} {when:%b %Y}"


def supplier(name: str) -> str:
    return name or "(no supplier)"


def one_line(text: object) -> str:
    """A user's text for a line of plain output, which a line break in it must not split."""
    return " ".join(str(text).splitlines())


def sentence(words: str) -> str:
    return words[:1].upper() + words[1:] + "." * (not words.endswith("."))


def cut_short(text: str, longest: int) -> str:
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


def short_names(names: Sequence[str], longest: int) -> list[str]:
    """The names cut to `longest` characters. Those that begin alike keep the part that differs."""
    ranked, head = sorted(set(names)), longest // 3
    shared = dict.fromkeys(ranked, 0)
    for one, other in pairwise(ranked):
        alike = next((at for at, letter in enumerate(one) if letter != other[at]), len(one))
        shared[one], shared[other] = max(shared[one], alike), alike

    def short(name: str) -> str:
        if len(name) <= longest or shared[name] < longest - 1:
            return cut_short(name, longest)
        room = longest - head - 1
        start = min(shared[name] - room // 3, len(name) - room)
        return f"{name[:head]}…{cut_short(name[start:], room)}"

    labels = {name: short(name) for name in ranked}
    # Names that differ in two places far apart can still meet. Those are left whole.
    uses = Counter(labels.values())
    return [labels[name] if uses[labels[name]] == 1 else name for name in names]


def listed(names: Sequence[str], most: int = 3) -> str:
    """Names in a sentence: 'A, B and C', or 'A, B, C and 4 more'."""
    if len(names) > most + 1:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
