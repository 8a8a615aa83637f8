"""Whatever a project holds, its surface can be drawn and its points adopted."""

import math

import numpy as np
import plotly.graph_objects as go
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from planner import InputError
from planner.advice.adopting import adoption, freed
from planner.advice.surface import surface
from planner.examples import example_project
from planner.planning import make_plan
from planner.project import Project
from planner.project.edit import build, with_order
from planner.ui.what_if import drawing
from planner.ui.what_if.terrain import BANDS, Mark, Terrain
from tests.planning.test_any_project import projects
from tests.projects import TODAY, later


@given(projects, st.integers(0, 1000))
@settings(max_examples=60, suppress_health_check=list(HealthCheck))
@pytest.mark.slow
def test_any_surface_is_drawn_and_any_point_adopted(fields, number):
    try:
        plan = make_plan(build(Project, fields), TODAY)
    except InputError:
        return
    best = make_plan(freed(plan).project, TODAY)
    terrain = Terrain(surface(best), "$", [Mark("Best", best.schedule, "star", "red", (9, 9))])
    flat = len(terrain.surface.ladder.rungs) == 1
    for draw in [drawing.curve] if flat else [drawing.contours, drawing.three_d]:
        assert go.Figure(draw(terrain)).to_json()
    assert flat or np.isfinite(terrain.heights[:, terrain.surface.best_column]).all()

    point = terrain.schedule_of(number % len(terrain.cell_texts()))
    adopted = make_plan(adoption(plan, point).project, TODAY)
    size = sum(map(abs, adopted.breakdown.values()))
    assert adopted.quantity == point.quantity
    assert math.isfinite(size)
    assert adopted.on_time_probability >= point.on_time_chance - 0.006


def test_a_hopelessly_late_job_has_only_a_quantity_to_choose():
    grid = surface(make_plan(with_order(example_project(TODAY), due_date=later(28)), TODAY))
    assert len(grid.ladder.rungs) == 1
    assert abs(grid.given_up[0, grid.best_column]) < 1e-6
    assert not Terrain(grid, "$", []).has_teeth


def test_the_shades_reach_from_a_flat_valley_to_its_steep_sides():
    grid = surface(make_plan(with_order(example_project(TODAY), due_date=later(63)), TODAY))
    terrain = Terrain(grid, "$", [])
    shares = np.bincount(terrain.bands.astype(int).ravel()) / terrain.bands.size
    assert terrain.bands[:, grid.best_column].max() > 2
    assert shares[BANDS - 1 :].sum() < 0.1


def test_the_labels_of_neighbouring_marks_do_not_cover_each_other():
    plan = make_plan(example_project(TODAY), TODAY)
    marks = [Mark(name, plan.schedule, "circle", "red", (9, 5)) for name in ("One", "Other")]
    one, other = drawing.contours(Terrain(surface(plan), "$", marks))["layout"]["annotations"]
    assert one["y"] == other["y"]
    assert abs(one["yshift"] - other["yshift"]) > one["font"]["size"] + 4
