"""A surface laid out for drawing: where each plan lies, how high, and what it is in words."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from planner import wording
from planner.advice.surface import Surface
from planner.arrays import Floats, Ints
from planner.planning.schedule import Schedule
from planner.ui.charts import Stop
from planner.ui.text import chart_text

BANDS = 8
_ROWS = 61
_COLUMNS_TO_CLICK = 27
# A quantity's rungs may fall short of the axis by this share of it, and leave no blank.
_SLACK = 0.06
# Small packs would fray the contours, so steps up to this share of the timing cost are smoothed.
_SLIGHT = 0.01
_ROUND_CHANCES = (0.9999, 0.999, 0.99, 0.95, 0.9, 0.8, 0.5, 0.98, 0.995, 0.7, 0.6, 0.3, 0.1, 0.4)
# Labels stand at least this share of the axis apart.
_LABEL_GAP = 0.07


@dataclass(frozen=True)
class Mark:
    """A plan that is marked on the surface.

    `label_shift` places its name beside it, in pixels. Without one, the name is in the legend.
    """

    name: str
    schedule: Schedule
    symbol: str
    colour: str
    label_shift: tuple[int, int] | None = None


@dataclass(frozen=True)
class Terrain:
    """A surface as it is drawn.

    A *place* is a position on the lateness axis, from 0, the latest, to 1, the surest. A *cell* is
    a plan of the surface that can be chosen.
    """

    surface: Surface
    currency: str
    marks: list[Mark]

    @property
    def places(self) -> Floats:
        return np.linspace(0, 1, _ROWS)

    @property
    def firm(self) -> bool:
        return bool(np.count_nonzero(self.surface.best.inputs.demand.pmf) == 1)

    @property
    def has_teeth(self) -> bool:
        return bool((self.surface.ripple < -self.levels[1] / 2).sum() > 1)

    @property
    def first_gap(self) -> int | None:
        """The first column that cannot be as sure as the axis goes."""
        gaps = np.flatnonzero(np.isnan(self.heights[-1]))
        return int(gaps[0]) if len(gaps) and len(self.surface.ladder.rungs) > 1 else None

    @cached_property
    def heights(self) -> Floats:
        """The profit given up at each of `places`, on straight lines in t between the rungs."""
        surest = self.surface.ladder.places(self.surface.tardiness).max(axis=0)
        within_reach = self.places[:, None] <= np.where(surest > 0, surest + _SLACK, -1)
        slight = _SLIGHT * self.surface.best.timing.cost
        smoothed = self.surface.given_up - self.surface.ripple.clip(-slight, slight)
        return np.where(within_reach, self._between_rungs(smoothed.clip(0)), np.nan)

    @cached_property
    def levels(self) -> Floats:
        """Zero and round sums, 1, 2, 5, 10 and so on, so that gentle and steep slopes both show."""
        sums = np.outer(10.0 ** np.arange(-2, 16), [1, 2, 5]).ravel()
        own = self.heights[:, self.surface.best_column]
        top, gentle = np.searchsorted(
            sums, [np.nanquantile(self.heights, 0.9), np.nanmax(own) / 10]
        ).tolist()
        span = BANDS - 2
        if len(self.surface.ladder.rungs) > 1:
            # Where the sides are much steeper than the valley, up to every other sum is skipped.
            span = min(max(top - gentle + 1, span), 2 * span)
            top = min(top, gentle - 1 + span)
        steps = np.arange(BANDS) * span // (BANDS - 2)
        return np.append(0, sums.take(max(top - span, 0) + steps, mode="clip"))

    @cached_property
    def bands(self) -> Floats:
        """The heights, counted in levels."""
        steps = np.arange(len(self.levels))
        return np.interp(np.sqrt(self.heights), np.sqrt(self.levels), steps)

    @cached_property
    def cells(self) -> tuple[Ints, Ints]:
        """The rows and columns of the plans to hover over. Of those in one spot, the cheapest."""
        grid = self.surface
        stride = -(-len(grid.quantities) // _COLUMNS_TO_CLICK)
        columns = np.arange(grid.best_column % stride, len(grid.quantities), stride)
        places = grid.ladder.places(grid.tardiness)
        cells = []
        for column in columns.tolist():
            by_cost = grid.given_up[:, column].argsort()
            rows = by_cost[np.unique(places[by_cost, column], return_index=True)[1]]
            cells += [(row, column) for row in rows.tolist()]
        found = np.transpose(cells)
        return found[0], found[1]

    def schedule_of(self, number: int) -> Schedule:
        """The cells are numbered from 0 up, and the marks from -1 down."""
        if number < 0:
            return self.marks[number].schedule
        return self.surface.schedule_at(self.cells[0][number], self.cells[1][number])

    def stops(self) -> list[Stop]:
        """The cells by number, each with its quantity and its place on the lateness axis."""
        grid = self.surface
        places = grid.ladder.places(grid.tardiness[self.cells]).round(3)
        spots = zip(grid.quantities[self.cells[1]].tolist(), places.tolist(), strict=True)
        return [Stop(number, *spot) for number, spot in enumerate(spots)]

    def cell_texts(self) -> list[str]:
        grid, cells = self.surface, self.cells
        figures = grid.quantities[cells[1]], grid.chances[cells], grid.given_up[cells]
        # Hundreds of cells share a few dozen quantities, chances and sums of money.
        many, sure = cache(_kits), cache(_on_time)
        worth = cache(lambda amount: self._worth(float(amount), about="about "))
        return [
            many(kits) + sure(chance) + worth(f"{amount:.2g}")
            for kits, chance, amount in zip(*(each.tolist() for each in figures), strict=True)
        ]

    def nearest_cells(self) -> Ints:
        """For each of `heights`, the number of the cell that stands for it."""
        grid, columns = self.surface, self.cells[1]
        places = grid.ladder.places(grid.tardiness[self.cells])
        across = np.abs(self.places[:, None] - places)
        return np.transpose(
            [
                (across + 2 * abs(columns - each)).argmin(axis=1)
                for each in range(len(grid.quantities))
            ]
        )

    def words(self, kits: int, chance: float, given_up: float) -> str:
        return _kits(kits) + _on_time(chance) + self._worth(given_up)

    def given_up(self, mark: Mark) -> float:
        return self.surface.best.profit - mark.schedule.profit

    def spot(self, mark: Mark) -> tuple[int, float]:
        """Where a mark stands: at its quantity and on-time chance, or else at the edge."""
        grid, schedule = self.surface, mark.schedule
        kits = int(np.clip(schedule.quantity, grid.quantities[0], grid.quantities[-1]))
        if self.chance_ticks and mark.symbol not in ("star", "circle"):
            return kits, self._place_of(schedule.on_time_chance)
        return kits, float(grid.ladder.places(np.array(schedule.timing.tardiness)))

    @cached_property
    def chance_ticks(self) -> dict[float, str]:
        """The on-time chances to label, by place. Empty if the dates hardly change the chance."""
        chances, places = self._chances
        if chances[-1] < 0.01 or np.ptp(chances) < 1e-4:
            return {}
        wanted = [each for each in _ROUND_CHANCES if chances[0] < each < chances[-1]]
        ticks = [(self._place_of(each), f"{100 * each:g}%") for each in wanted]
        for place in (1.0, 0.0, 0.25, 0.5, 0.75):
            if all(abs(place - each) > 2 * _LABEL_GAP for each, _ in ticks):
                ticks.append((place, wording.percent(float(np.interp(place, places, chances)))))
        return _apart(ticks)

    @property
    def day_ticks(self) -> dict[float, str]:
        ladder = self.surface.ladder
        days = ladder.days(np.linspace(0.03, 0.97, 6))
        digits = 1 if days[0] > 8 * days[-1] else 2 if days[0] > 1.5 * days[-1] else 4
        rounded = np.array([float(f"{each:.{digits}g}") for each in days])
        rounded = rounded[(rounded >= ladder.tardiness[0]) & (rounded <= ladder.tardiness[-1])]
        labels = [np.format_float_positional(each, trim="-") for each in rounded]
        return _apart(list(zip(ladder.places(rounded).tolist(), labels, strict=True)))

    @cached_property
    def _chances(self) -> tuple[Floats, Floats]:
        """The best quantity's rising on-time chances, and their places."""
        grid = self.surface
        chances = np.maximum.accumulate(grid.chances[::-1, grid.best_column])
        return chances, grid.ladder.places(grid.tardiness[::-1, grid.best_column])

    def _worth(self, given_up: float, about: str = "") -> str:
        if abs(given_up) < wording.HALF_A_CENT:
            return "Gives up nothing"
        amount = chart_text(about + wording.money(abs(given_up), self.currency))
        return f"Gives up {amount}" if given_up > 0 else f"Gains {amount}"

    def _between_rungs(self, figures: Floats) -> Floats:
        grid, days = self.surface, self.surface.ladder.days(self.places)
        rising = grid.tardiness.argsort(axis=0)
        tardiness, figures = (np.take_along_axis(a, rising, 0).T for a in (grid.tardiness, figures))
        return np.transpose(
            [np.interp(days, *each) for each in zip(tardiness, figures, strict=True)]
        )

    def _place_of(self, chance: float) -> float:
        return float(np.interp(chance, *self._chances))


def _kits(kits: int) -> str:
    return f"{wording.count(kits, 'kit')}, "


def _on_time(chance: float) -> str:
    return f"{wording.percent(chance)} on time<br>"


def _apart(ticks: list[tuple[float, str]]) -> dict[float, str]:
    """The ticks that have room. Of two that would touch, the earlier in the list stays."""
    kept: dict[float, str] = {}
    for place, label in ticks:
        if label not in kept.values() and all(abs(place - each) >= _LABEL_GAP for each in kept):
            kept[place] = label
    return kept
