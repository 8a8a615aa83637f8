"""Bringing a file's prices into one currency."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from numbers import Real

import numpy as np

from planner.arrays import Bools, Floats
from planner.errors import InputError
from planner.files.cells.currency import can_mean, currency_in, same_currency
from planner.files.columns.reading import Reading
from planner.files.messages import quoted
from planner.wording import count, listed

# What one of each currency is worth in the buyer's.
ExchangeRates = Mapping[str, float]


@dataclass(frozen=True, eq=False)
class Exchange:
    """How a file's prices come into `currency`.

    Attributes:
        factors: What each row's price is multiplied by. It is NaN for want of a rate.
        found: The file's own currencies, commonest first.
        rates: The factor for each of them.
    """

    currency: str | None
    factors: Floats
    found: tuple[str, ...]
    rates: dict[str, float]

    def rate(self, name: str) -> float:
        """What a price in the named currency is multiplied by. "" is the file's commonest."""
        if not self.found:
            return 1.0
        return self.rates.get(_meant(name or self.found[0], tuple(self.rates)) or "", math.nan)


def one_currency(
    reading: Reading, each: Sequence[str], priced: Bools, rates: ExchangeRates | None = None
) -> Exchange:
    """Work out how the prices, in `each` row's currency, come into one currency.

    That is the one with a rate of 1, or else the commonest that has no rate.
    """
    rates = _checked({} if rates is None else rates)
    named, counts = _counted(list(each), priced & reading.kept)
    found = tuple(name for name, _ in counts.most_common())
    meant = {name: _meant(name, found) for name in rates}
    given = {theirs: rates[name] for name, theirs in meant.items() if theirs}
    own = [name for name, rate in rates.items() if rate == 1]
    target = next(iter([*own, *(name for name in found if name not in given)]), None)
    for name, theirs in meant.items():
        if not theirs and name not in own:
            reading.warnings.append(f"No price is marked as {name}, so its rate is not used.")
    if not found:
        return Exchange(None, np.ones(len(named)), found, {})
    factor = {name: given.get(name, 1 if name == target else math.nan) for name in found}
    factors = np.array([factor.get(name or found[0], math.nan) for name in named])
    if converted := [f"{name} at {rate:g}" for name, rate in given.items() if rate != 1]:
        into = f" into {target}" if target else ""
        reading.warnings.append(f"Prices are converted{into}: {listed(converted)}.")
    mixture = listed([f"{name} ({count(counts[name], 'part')})" for name in found])
    reading.warn(
        priced & np.isnan(factors),
        f"The file mixes currencies: {mixture}. Prices that are not in {target} are left blank "
        "({rows}) until you give an exchange rate.",
    )
    if len(found) > 1:
        unnamed = priced & np.isin(named, [""])
        reading.warn(unnamed, f"Prices with no currency are taken to be in {found[0]} ({{rows}}).")
    factors = np.where(priced, factors, np.nan_to_num(factors, nan=1))
    return Exchange(target, factors, found, rates | factor)


def _checked(rates: ExchangeRates) -> dict[str, float]:
    """The user's rates under the usual sign or code of each currency, if they are valid."""
    if not isinstance(rates, Mapping):
        raise InputError("exchange_rates must map currencies to rates, as in {'EUR': 1.08}.")
    for name, rate in rates.items():
        if isinstance(rate, bool) or not isinstance(rate, Real) or not 0 < rate < math.inf:
            raise InputError(
                f"The exchange rate for {quoted(str(name))} cannot be {rate!r}. Give what one of "
                "it is worth in your currency, such as 1.08."
            )
    return {
        currency_in(str(name)) or str(name).upper(): float(rate) for name, rate in rates.items()
    }


def _meant(name: str, found: tuple[str, ...]) -> str | None:
    """The file's currency that a rate is for. A rate for $ is for only one kind of dollar."""
    return name if name in found else next((f for f in found if same_currency(name, f)), None)


def currencies_of(reading: Reading) -> list[str]:
    """Each row's currency, from its price, the currency column or the heading, or else ""."""
    money = reading["unit_cost" if "unit_cost" in reading else "line_total"]
    default = currency_in(money.name) or currency_in(reading["line_total"].name)
    stated = reading["currency"].each(lambda text: currency_in(text) or text.upper(), np.object_)
    return [
        _most_exact(in_cell, beside or default)
        for in_cell, beside in zip(money.each(currency_in, np.object_), stated, strict=True)
    ]


def _counted(named: list[str], used: Bools) -> tuple[list[str], Counter[str]]:
    """The names, with a sign spelt as its code if the file has only one such, and their counts."""
    counts = Counter(name for name, counted in zip(named, used, strict=True) if counted and name)
    for sign in list(counts):
        codes = [code for code in counts if can_mean(sign, code)]
        if len(codes) == 1:
            counts[codes[0]] += counts.pop(sign)
            named = [codes[0] if name == sign else name for name in named]
    return named, counts or Counter(filter(None, named[:1]))


def _most_exact(in_cell: str, general: str) -> str:
    """A cell's currency, or the column's if that says more, as CAD does beside $."""
    return general if not in_cell or can_mean(in_cell, general) else in_cell
