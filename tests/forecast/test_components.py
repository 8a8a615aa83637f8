import numpy as np
import pytest

from planner.errors import InputError
from planner.forecast import forecast_components, model
from planner.forecast.components import fit_in_use
from planner.forecast.pmf import quantile
from planner.project import Component, Supplier
from planner.project.edit import changed
from tests.forecast.made_up import history, mean, project, within

PAST = history([20, 20, 20, 30] * 10, part=["P", "Q", "Q", "Q"] * 10)


def forecast(past=PAST, settings=None, **fields):
    component = Component(**{"part": "P", "supplier": "A", "quoted_days": 20, **fields})
    return forecast_components(project(past, [component], **(settings or {})))[0]


def test_says_what_each_forecast_rests_on():
    assert (forecast().basis, forecast().record) == ("supplier", "on time in 30 of 40 deliveries")
    assert forecast(supplier="Other").basis == "pooled"
    assert forecast(supplier="Other").record.endswith("pooled, with 40 orders")
    assert forecast(None).basis == "assumed"
    overdue = forecast(history([20, 999], end=60)).record
    assert overdue == "on time in 1 of 1 delivery, with 1 overdue now"


def test_a_history_without_promises_or_the_jobs_suppliers_leaves_the_assumption_in_place():
    past = history([90, 150] * 20, quote=None, supplier=["B", ""] * 20, part=["X", "Y"] * 20)
    assert forecast(past).basis == "assumed"
    assert np.array_equal(forecast(past).pmf, forecast(None).pmf)
    assert fit_in_use(project(past)) is None
    assert forecast(past, supplier="B").basis == "supplier"
    assert forecast(past, part="Y").basis == forecast(past, quoted_days=None).basis == "pooled"


def test_without_history_the_assumption_is_met_exactly():
    pmf = forecast(None, {"assumption": {"on_time_share": 0.6, "typical_delay": 0.5}}).pmf
    assert pmf[20] == pytest.approx(0.6)
    assert mean(pmf) == pytest.approx(20 + 0.4 * 10, abs=0.01)


def test_a_confirmed_match_lends_the_other_names_record():
    settings = {"suppliers": [Supplier(name="A Ltd", history_name="A")]}
    assert forecast(settings=settings, supplier="a ltd").pmf is forecast().pmf


def test_a_parts_choice_wins_over_its_suppliers():
    late = {"kind": "fixed", "days": 3, "from_quote": True}
    settings = {"suppliers": [Supplier(name="A", lead_time=late)]}
    assert forecast(settings=settings).pmf[23] == 1
    assert forecast(settings=settings, lead_time={"kind": "fixed"}).pmf[20] == 1


def test_three_points_give_the_pert_distribution():
    pmf = forecast(lead_time={"kind": "three_point", "best": 10, "likely": 20, "worst": 60}).pmf
    assert np.flatnonzero(pmf)[[0, -1]].tolist() == [10, 60]
    assert pmf.argmax() == 20
    assert mean(pmf) == pytest.approx((10 + 4 * 20 + 60) / 6, abs=0.05)


def test_a_blend_mixes_the_estimate_and_the_history_at_the_stated_strength():
    table = {"kind": "table", "days": [5, 6], "chances": [0.5, 0.5], "weight": 0.3}
    blend, plain = forecast(lead_time=table), forecast().pmf
    assert blend.pmf[5] == pytest.approx(0.15 + 0.7 * plain[5])
    assert blend.pmf[20] == pytest.approx(0.7 * plain[20])
    assert blend.record == "30% your own estimate and 70% the history"
    assert forecast(None, lead_time=table).basis == "assumed"


def test_a_family_is_fitted_to_the_part_or_the_supplier_that_it_was_chosen_for():
    empirical = {"kind": "family", "family": "empirical"}
    assert forecast(lead_time=empirical).pmf[20] == 1
    settings = {"suppliers": [Supplier(name="A", lead_time=empirical)]}
    assert forecast(settings=settings).pmf[20] == pytest.approx(0.75)


def test_a_family_for_a_supplier_without_a_record_is_fitted_to_everyones_and_says_so():
    settings = {
        "suppliers": [Supplier(name="New", lead_time={"kind": "family", "family": "gamma"})]
    }
    pooled = forecast(settings=settings, supplier="New")
    assert mean(pooled.pmf) == pytest.approx(22.5, abs=0.1)
    assert pooled.record.endswith("to all suppliers pooled")


@pytest.mark.parametrize(
    ("past", "fields", "message"),
    [
        (None, {"quoted_days": None}, "Part P: it has no quoted lead time"),
        (None, {"lead_time": {"kind": "family", "family": "gamma"}}, "there is no history"),
        (PAST, {"part": "Z", "lead_time": {"kind": "family", "family": "gamma"}}, "of this part"),
    ],
)
def test_what_cannot_be_forecast_is_named(past, fields, message):
    with pytest.raises(InputError, match=message):
        forecast(past, **fields)


def test_a_long_delay_counts_until_the_buyer_drops_it():
    past = history([20] * 19 + [400])
    assert quantile(forecast(past).pmf, 0.99) > 150
    assert within(forecast(past, {"ignored_rows": [21]}).pmf, 60) > 0.99


def test_other_changes_to_the_project_neither_refit_nor_copy(monkeypatch):
    first = project(history([20, 21, 29] * 10))
    before = forecast_components(first)[0]
    monkeypatch.setattr(model, "tuned", lambda _: pytest.fail("refitted"))
    later = changed(first, order={"price": 5}, history=project(history([20, 21, 29] * 10)).history)
    assert forecast_components(later)[0].pmf is before.pmf
    assert not before.pmf.flags.writeable
