"""The outside cases and real files, against their known answers."""

import json
from datetime import date

import pytest

from planner.errors import InputError
from planner.files import read_components, read_history, read_order_lines, read_stock
from tests.files.made_up import tuples, waits, warned

FIELDS = ["part", "per_unit", "unit_cost", "quoted_days"]


def cases(shared, kind):
    expected = json.loads((shared / "cases" / "expected.json").read_text())
    chosen = {name: answer for name, answer in expected.items() if name.startswith(kind)}
    assert chosen
    return [(shared / "cases" / name, answer) for name, answer in chosen.items()]


def facts(bill, answer):
    table = bill.components
    return {
        "kit_cost": pytest.approx((table["per_unit"] * table["unit_cost"]).sum()),
        "components": [list(row) for row in tuples(table[FIELDS])],
        "column": {name: table[name].tolist() for name in answer.get("column", ())},
    }


def test_every_history_case(shared):
    for path, answer in cases(shared, "history"):
        if "error" in answer:
            with pytest.raises(InputError, match=answer["error"]):
                read_history(path)
            continue
        as_of = date.fromisoformat(answer["as_of"]) if "as_of" in answer else None
        history = read_history(path, as_of)
        found = history.orders[["quoted_days", "days", "is_open"]].to_numpy().tolist()
        assert sorted(found) == sorted(answer["orders"]), path.name
        if "left_out" in answer:
            assert len(history.left_out) == answer["left_out"], path.name
        if "suppliers" in answer:
            assert sorted(history.orders["supplier"]) == answer["suppliers"], path.name


def test_every_file_that_was_once_misread(shared):
    for path, answer in cases(shared, "misread"):
        if "components" in path.name:
            read = read_components(path)
            found = facts(read, answer)
        else:
            receipts = path.with_name(answer["receipts"]) if "receipts" in answer else None
            read = read_history(path, answer.get("as_of"), receipts)
            found = {"orders": [list(row) for row in waits(read)], "left_out": len(read.left_out)}
        assert answer.get("says", "") in " ".join(read.warnings).lower(), path.name
        for key in answer.keys() - {"why", "says", "receipts", "as_of"}:
            assert found[key] == answer[key], path.name


def test_every_components_case(shared):
    for path, answer in cases(shared, "components"):
        found = read_components(path).components[FIELDS]
        assert found.to_numpy().tolist() == answer["components"], path.name


@pytest.mark.parametrize(
    ("name", "count", "unpriced", "total"),
    [
        ("bom_digikey_lead_times.csv", 9, 0, 23.53),
        ("bom_digikey_cart.csv", 39, 4, 1429.97),
        ("bom_mouser_basket.xls", 17, 0, 172.41),
        ("bom_spreadsheet.xlsx", 20, 0, 27.849),
    ],
)
def test_real_bills_of_materials(shared, name, count, unpriced, total):
    parts = read_components(shared / "real-data" / name).components
    assert len(parts) == count
    assert parts["unit_cost"].isna().sum() == unpriced
    # The distributors round each line to a cent before adding.
    assert (parts["per_unit"] * parts["unit_cost"]).sum() == pytest.approx(total, abs=0.02)


def test_distributor_quotes_are_in_weeks(shared):
    parts = read_components(shared / "real-data" / "bom_digikey_lead_times.csv").components
    assert (parts["quoted_days"].min(), parts["quoted_days"].max()) == (6 * 7, 24 * 7)


def test_cart_is_seen_to_be_for_ten_boards(shared):
    cart = read_components(shared / "real-data" / "bom_digikey_cart.csv")
    assert any("for 10 units" in warning for warning in cart.warnings)


def test_altium_shows_its_conflict(shared):
    read = read_components(shared / "real-data" / "bom_altium.xlsx")
    assert read.components["per_unit"].sum() == 326 - 16
    assert warned(read, "“DNP” under “Comment” are left out, though another column")


def test_five_suppliers_are_read_at_the_best_price(shared):
    read = read_components(shared / "real-data" / "bom_five_suppliers.ods")
    table = read.components
    # The file's own total of 92.47 starts a row too low, and misses 0.095.
    assert (table["per_unit"] * table["unit_cost"]).sum() == pytest.approx(92.47 + 0.095, abs=0.01)
    assert read.left_out["reason"].str.contains("Not installed").sum() == 5
    first = table.iloc[0]
    assert (first["supplier"], first["unit_cost"], first["min_order"]) == ("TME", 0.01899, 100)
    offers = [(s["supplier"], s["unit_cost"], s["min_order"]) for s in first["other_sources"]]
    assert offers == [
        ("Farnell", 0.0783, 5),
        ("Digikey", 0.15, 10),
        ("Mouser", 0.129, 10),
        ("RS", 0.128, 25),
    ]
    assert not warned(read, "may matter")


def test_every_bill_that_its_arithmetic_must_settle(shared):
    expected = json.loads((shared / "more-cases" / "expected.json").read_text())
    chosen = {name: each for name, each in expected.items() if name.startswith("file_components")}
    assert chosen
    for name, answer in chosen.items():
        found = facts(read_components(shared / "more-cases" / name), answer)
        for key in answer.keys() - {"why", "or_says"}:
            assert found[key] == answer[key], name


def test_reserved_stock_and_orders_in_packs(shared):
    stock = read_stock(shared / "more-cases" / "file_stock_reserved.csv").stock
    assert tuples(stock)[0] == ("BRG-20", 20)
    lines = read_order_lines(shared / "more-cases" / "file_orders_in_packs.csv").lines
    assert lines["quantity"].tolist() == [400]


def test_a_total_that_misses_rows_is_pointed_out(shared):
    assert warned(read_components(shared / "real-data" / "bom_spreadsheet.xlsx"), "is 27.31")


def test_scms(shared):
    history = read_history(shared / "real-data" / "history_scms.csv")
    assert len(history.orders) == 4592 - 5
    assert len(history.orders) + len(history.left_out) == 10_324
    assert (history.left_out["reason"] == "Received before it was ordered").sum() == 5
    assert any("overwritten" in warning for warning in history.warnings)


def test_olist(shared):
    history = read_history(shared / "real-data" / "history_olist.csv")
    padding = history.orders["quoted_days"] - history.orders["days"]
    assert padding.median() == pytest.approx(13, abs=1)
    assert history.left_out.empty
    assert history.warnings == []


def test_generators(shared):
    history = read_history(shared / "real-data" / "history_generators.csv")
    assert len(history.orders) + len(history.left_out) == 246
    assert history.orders["quoted_days"].isna().all()
    # Ordered on 1 September and received on 8 September, each column in its own order.
    assert history.orders["days"].iloc[0] == 7
    assert any("the other way round" in warning for warning in history.warnings)
