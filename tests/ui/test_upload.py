"""The uploads, each on a page of its own that records what it hands over."""

import json
from datetime import date

from streamlit.components.v2.bidi_component.main import _make_trigger_id
from streamlit.delta_generator import DeltaGenerator
from streamlit.testing.v1 import AppTest

from planner.ui.upload import draft
from tests.files.made_up import content, parts, waits, xlsx

ORDERS = """
    Vendor,Order date,Due date,Received,Checked,Status
    North,2025-01-06,2025-01-16,2025-01-20,2025-01-23,Closed
    *South*,2025-01-10,2025-01-20,,,Open
    North,2025-01-10,2025-01-20,,,Cancelled
"""


def page(kind):
    import streamlit as st

    from planner.ui import upload

    with st.expander("Upload"):
        if uploaded := getattr(upload, f"upload_{kind}")("here"):
            st.session_state["handed"].append(uploaded)


def opened(kind, file):
    app = AppTest.from_function(page, args=(kind,), default_timeout=60)
    app.session_state["handed"] = []
    app.run()
    file = content(file) if isinstance(file, str) else file
    app.file_uploader[0].set_value(("export.csv", file, "text/csv")).run()
    assert not app.exception
    return app


def labelled(widgets, start):
    return next((widget for widget in widgets if widget.label.startswith(start)), None)


def use(app):
    assert app.session_state["handed"] == []
    labelled(app.button, "Use").click().run()
    assert not app.exception
    [(name, result)] = app.session_state["handed"]
    assert name == "export.csv"
    return result


def shown(elements):
    return "\n".join(element.value for element in elements).replace("\\", "")


def grid(app, number=-1):
    return json.loads(app.get("bidi_component")[number].proto.json)


def uses(app):
    return {column["heading"]: column["field"] for column in grid(app)["columns"]}


def outcomes(app):
    return {row["number"]: (row["outcome"], row["note"]) for row in grid(app)["rows"]}


def change(app, number=-1, **what):
    """As the grid's script reports it."""
    if "column" in what:
        columns = grid(app, number)["columns"]
        what["column"] = next(c["position"] for c in columns if c["heading"] == what["column"])
    states = app._tree.get_widget_states()
    states.widgets.add(
        id=_make_trigger_id(app.get("bidi_component")[number].proto.id, "events"),
        json_trigger_value=json.dumps([{"event": "change", "value": what}]),
    )
    assert not app._run(states).exception


def test_the_result_comes_first_and_is_handed_over_once():
    app = opened("history", ORDERS)
    assert shown(app.markdown).startswith(
        "##### 2 order lines from 2 suppliers, placed in January 2025. 1 is still open."
    )
    assert [row["cells"][0] for row in grid(app)["rows"]] == ["North", "*South*", "North"]
    assert waits(use(app)) == [(10, 14, False), (10, 10, True)]
    app.run()
    assert len(app.session_state["handed"]) == 1
    assert labelled(app.button, "Use") is None


def test_the_sheet_is_shown_with_what_became_of_each_column_and_row():
    app = opened("history", ORDERS)
    assert list(uses(app).values()) == ["supplier", "ordered", "promised", "received", "", "status"]
    assert [c["heading"] for c in grid(app)["columns"] if c["doubtful"]] == ["Checked"]
    assert outcomes(app) == {2: ("Read", ""), 3: ("Read", ""), 4: ("Left out", "Cancelled")}
    assert grid(app)["rows"][0]["figures"] == ["6 Jan 2025", "10", "14", ""]
    app.pills[0].set_value("Left out (1)").run()
    assert list(outcomes(app)) == [4]
    change(app, row=2, value="Left out")
    assert list(outcomes(app)) == [2, 4]


def test_a_row_is_left_out_or_read_from_the_grid():
    app = opened("components", "Part,Qty,Unit price,DNP\nA,1,2,\nB,1,3,x\nA,2,2,\nTotal,,6,")
    assert "The lines add up to the file's own total, 6.00." in shown(app.markdown)
    assert outcomes(app)[4] == ("Merged", "Added to row 2")
    change(app, row=3, value="Read")
    change(app, row=4, value="Left out")
    assert outcomes(app)[4] == ("Left out", "Your choice")
    assert "2 parts, costing 5.00 a unit" in shown(app.markdown)
    change(app, row=4, value="Read")
    assert parts(use(app), "part", "per_unit") == [("A", 3), ("B", 1)]


def test_one_question_shows_the_cost_under_each_reading_and_can_be_answered_again():
    app = opened("components", "Item,Qty,Price\nBoard,1,20\nButton,30,3")
    [question] = app.radio
    assert [answer.replace("\\", "") for answer in question.options] == [
        "“Price” is for one piece, and a unit costs 110.00",
        "“Price” is for the whole line, and a unit costs 23.00",
    ]
    assert "more than one way" not in shown(app.warning)
    question.set_value(1).run()
    assert (uses(app)["Price"], app.radio[0].value) == ("line_total", 1)
    app.radio[0].set_value(0).run()
    assert parts(use(app), "unit_cost") == [(20,), (3,)]


def test_sub_assemblies_become_stages_only_if_the_buyer_says_so():
    table = "Level,Part,Qty\n1,Board,1\n2,Chip,1\n1,Box,1"
    assert parts(use(opened("components", table)), "stage") == [("",), ("",)]
    app = opened("components", table)
    labelled(app.checkbox, "Treat its sub-assemblies").check().run()
    assert parts(use(app), "stage") == [("Board",), ("",)]


def test_choices_do_not_split_the_file_again(monkeypatch):
    calls, open_table = [], draft.open_table
    monkeypatch.setattr(draft, "open_table", lambda *given: calls.append(1) or open_table(*given))
    app = opened("history", ORDERS)
    labelled(app.date_input, "Exported on").set_value(date(2025, 2, 9)).run()
    change(app, column="Due date", value="")
    assert waits(use(app)) == [(None, 14, False), (None, 30, True)]
    assert len(calls) == 1


def test_a_chosen_column_is_remembered_for_the_next_file_with_those_headings():
    app = opened("history", ORDERS)
    change(app, column="Checked", value="received")
    assert waits(use(app))[0] == (10, 17, False)

    other = opened("history", ORDERS.replace("Vendor", "Supplier"))
    assert uses(other)["Received"] == "received"
    app = opened("history", ORDERS.replace("North", "East"))
    assert uses(app)["Checked"] == "received"
    assert "the columns that you chose last time" in shown(app.markdown)
    labelled(app.button, "Undo my choices").click().run()
    assert waits(use(app))[0] == (10, 14, False)
    assert uses(opened("history", ORDERS))["Received"] == "received"


def test_a_missing_column_and_then_the_date_order_are_asked_for():
    app = opened("history", "Vendor,Order date,In\nNorth,03/04/2025,07/08/2025")
    assert "no column for the actual receipt date" in shown(app.error)
    change(app, column="In", value="received")
    assert (len(app.error), labelled(app.button, "Use")) == (0, None)
    assert (app.radio[0].options, app.radio[0].value) == (["3 April 2025", "4 March 2025"], None)
    app.radio[0].set_value("day-first").run()
    app.radio[0].set_value("month-first").run()
    assert use(app).orders["ordered"][0].date() == date(2025, 3, 4)


def test_a_file_that_cannot_be_read_offers_nothing_to_use():
    app = opened("components", b"%PDF-1.7")
    assert "The file is a PDF" in shown(app.error)
    assert labelled(app.button, "Use") is None


def test_a_bill_of_materials_asks_for_its_units_and_recovers_from_a_bad_answer():
    app = opened("components", "Part,Qty,Price\nA,20,$1.50\nB,10,")
    app.text_input[0].set_value("0").run()
    assert "number of finished units" in shown(app.error)
    app.text_input[0].set_value("10 units").run()
    assert "2 parts, costing $3.00 a unit for the 1 with a price." in shown(app.markdown)
    assert parts(use(app)) == [("A", 2, 1.5, None), ("B", 1, None, None)]


def test_another_sheet_can_be_chosen_when_the_first_fails():
    app = opened("components", xlsx(Parts=[], Spares=[["Part", "Qty"], ["B", 2]]))
    assert "empty" in shown(app.error)
    labelled(app.selectbox, "Sheet").set_value("Spares").run()
    assert parts(use(app), "part") == [("B",)]


def price_list_page():
    from planner.ui.upload.components import price_list_upload
    from planner.ui.upload.flow import show_upload

    show_upload(price_list_upload(), "here")


def test_a_price_list_is_asked_nothing_about_quantities():
    app = AppTest.from_function(price_list_page, default_timeout=60).run()
    app.file_uploader[0].set_value(("prices.csv", b"Part,Price\nA,2\nB,3", "text/csv")).run()
    assert (len(app.warning), len(app.text_input), len(app.radio)) == (0, 0, 0)
    assert [row["figures"] for row in grid(app)["rows"]] == [["2.00"], ["3.00"]]


def test_a_customers_record():
    app = opened("order_changes", "First,Final\n100,90\n50,50")
    assert "2 past orders: 0 grew, 1 shrank and 1 stayed the same." in shown(app.markdown)
    assert use(app).final_quantities == (90, 50)


def test_a_large_file_shows_its_progress(monkeypatch):
    percentages = []
    monkeypatch.setattr(DeltaGenerator, "progress", lambda _, value, __: percentages.append(value))
    opened("history", ORDERS)
    assert percentages == []
    rows = b"North Metals,14,17\n" * 30_000
    app = opened("history", b"Supplier,Quoted days,Actual days\n" + rows)
    assert len(grid(app)["rows"]) == 100
    assert len(percentages) > 3
    assert percentages == sorted(percentages)


def test_an_open_order_report():
    app = opened("order_lines", "PO,Part,Qty,Open qty,Due date\n7,A,9,4,2025-03-17\n7,B,5,0,")
    assert "2 order lines, 1 with pieces still due." in shown(app.markdown)
    assert use(app).lines["received"].tolist() == [5, 5]


def test_a_stock_list():
    app = opened("stock", "Part,On hand\nA,9\nA,1\nB,0")
    assert "2 parts, 1 in stock." in shown(app.markdown)
    assert use(app).stock["quantity"].tolist() == [10, 0]


def test_the_dearest_and_slowest_parts_are_shown_and_prices_can_be_converted():
    app = opened("components", "Part,Qty,Price,Lead time (days)\nA,2,$3,5\nB,1,1000 JPY,70")
    assert "mixes currencies" in shown(app.warning)
    labelled(app.text_input, "Exchange rate").set_value("-1").run()
    assert "more than zero" in shown(app.toast)
    labelled(app.text_input, "Exchange rate").set_value("0,007").run()
    assert "costing $13.00 a unit" in shown(app.markdown)
    assert "Dearest: “B” (1 × $7.00), “A” (2 × $3.00). Slowest: “B” (70 days)" in shown(
        app.markdown
    )
    assert parts(use(app), "unit_cost") == [(3,), (7,)]


PLACED = [["PO", "Vendor", "Order date", "Due date"], ["7", "N", "2025-01-06", "2025-01-16"]]


def test_receipts_in_a_second_file_with_a_column_picked_by_hand():
    app = opened("history", "\n".join(map(",".join, PLACED)))
    assert "another file" in shown(app.error)
    app.file_uploader[1].set_value(("receipts.csv", b"PO,In\n7,2025-01-20", "text/csv")).run()
    assert "The receipts need one" in shown(app.error)
    change(app, 0, column="In", value="received")
    assert waits(use(app)) == [(10, 14, False)]


def test_receipts_on_a_second_sheet():
    app = opened("history", xlsx(A=PLACED, B=[["PO", "Receipt date"], [7, "2025-01-20"]]))
    assert waits(use(app)) == [(10, 14, False)]
