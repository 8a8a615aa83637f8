import pytest

from planner import InputError, read_components
from planner.files.columns.reading import Reading
from planner.files.options import Options
from planner.files.schedule import SCHEDULE, schedule_from
from planner.files.tables.source import open_table
from planner.project.price_list import matched, with_prices
from planner.project.revision import bill_lines
from tests.projects import later, part, project


def prices(made, text):
    return matched(made, bill_lines(read_components(text.encode())))


def test_a_price_list_becomes_sources_by_part_number():
    made = project(part("0017", min_order=500), part("B"))
    found = prices(
        made, "Part,Unit cost,Lead time (days),Minimum order\n17,50,7,10\nB,,,\nZ,1,3,1\n"
    )
    assert found.unknown == ["Z"]
    with pytest.raises(InputError, match="names no supplier"):
        with_prices(made, found)
    first, second = with_prices(made, found, "Broker").components
    (source,) = first.other_sources
    assert (source.supplier, source.unit_cost, source.quoted_days, source.min_order) == (
        "Broker",
        50,
        7,
        10,
    )
    assert (first.unit_cost, first.min_order, second.other_sources) == (40, 500, ())


def test_a_suppliers_own_list_updates_its_source_and_drops_its_old_breaks():
    made = project(part(price_breaks=[{"quantity": 10, "unit_cost": 30}]))
    (after,) = with_prices(
        made, prices(made, "Part,Supplier,Unit cost\nA,maker of a,45\n")
    ).components
    assert (after.unit_cost, after.quoted_days, after.price_breaks, after.other_sources) == (
        45,
        14,
        (),
        (),
    )


def test_a_customers_schedule_is_read_with_its_bad_rows_named():
    text = "Release;Termin;Menge\n1;31.03.2027;1.200\n2;30.04.2027;250\n3;soon;5\n4;31.05.2027;\n"
    found = schedule_from(Reading(open_table(text.encode(), SCHEDULE), SCHEDULE, Options()))
    assert found.pairs == [(later(30), 1200), (later(60), 250)]
    assert found.left_out["row"].tolist() == [4, 5]
