"""A downloaded parts table uploads again with every source of every part."""

import pytest

from planner import read_components
from planner.files.export import csv_bytes, workbook_bytes
from planner.limits import MAX_SOURCES
from planner.project import Project
from planner.project.edit import changed, with_components, with_source
from planner.project.parts_table import parts_table
from planner.project.revision import revised, revision_of
from tests.projects import part, project

BROKER = {
    "supplier": "Broker",
    "supplier_part": "BR-0017",
    "unit_cost": 55.5,
    "quoted_days": 3,
    "min_order": 10,
    "pack_size": 5,
    "supplier_stock": 400,
    "price_breaks": [{"quantity": 100, "unit_cost": 52}],
}
MANY = [{"supplier": f"Shop {n}", "unit_cost": 41 + n} for n in range(MAX_SOURCES)]
JOB = project(
    part("A", lead_time=None, other_sources=[BROKER, {"supplier": "Unpriced", "quoted_days": 9}]),
    part("B", lead_time=None, per_unit=2, supplier_stock=30),
    part("A", lead_time=None, supplier="Another maker", per_unit=3, other_sources=[BROKER]),
    part("C", lead_time=None, description="Cable", other_sources=MANY),
)


def downloaded(job, form="xlsx"):
    table = parts_table(job.components)
    return read_components(csv_bytes(table) if form == "csv" else workbook_bytes({"P": table}, {}))


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_a_new_job_gets_the_same_parts_and_sources(form):
    bill = downloaded(JOB, form)
    fresh = revised(Project(), revision_of(Project(), bill), ())
    assert tuple(changed(each, as_read=None) for each in fresh.components) == JOB.components
    assert bill.warnings == []


def test_a_revision_keeps_the_terms_of_a_source_that_no_table_has():
    typed = with_source(JOB.components[0], "Broker", cancel_days=2, lead_time={"kind": "fixed"})
    job = with_components(JOB, {0: dict(typed)})
    assert revision_of(job, downloaded(job)).changes == []
    dearer = with_components(job, {0: dict(with_source(typed, "Broker", unit_cost=60))})
    revision = revision_of(job, downloaded(dearer))
    broker = revised(job, revision, revision.changes).components[0].other_sources[0]
    assert broker == dearer.components[0].other_sources[0]
