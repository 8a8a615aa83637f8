"""Which column of a history is which, and how its dates are read."""

import pytest

from planner import InputError
from tests.files.made_up import history, reasons, waits, warned

ORDERED, PROMISED, RECEIVED, OTHER = "2025-01-06", "2025-01-16", "2025-01-20", "2025-01-02"


@pytest.mark.parametrize(
    "headings",
    [
        "Vendor,Order Date,Promised Receipt Date,Receipt Date,Created On",
        "Name of Vendor,Document Date,Stat.-Rel. Del. Date,Posting Date,Delivery Date",
        "Vendor,Confirmation Date,Expected Arrival,Arrival,Order Deadline",
        "VendorID,OrderDate,PromiseDt,ReceiptDate,InvoiceDate",
        "OrderVendorAccountNumber,CreatedDateTime,ConfirmedDeliveryDate,ProductReceiptDate,"
        "RequestedDeliveryDate",
        "Supplier,PO Date,Original Promise,Last Receipt Date,First Receipt Date",
        "Supplier,PO Date,Due,Goods In Date,Invoice Received Date",
        "Lieferant,Bestelldatum,AB-Termin,Wareneingang,Wunschtermin",
        "Fournisseur,Date de commande,Date de livraison prévue,Date de livraison réelle,Facture",
        "Proveedor,Fecha pedido,Fecha entrega prevista,Fecha entrega real,Fecha factura",
    ],
)
def test_headings_are_matched_in_any_order(headings):
    columns = list(zip(headings.split(","), ["N", ORDERED, PROMISED, RECEIVED, OTHER], strict=True))
    for arranged in (columns, columns[::-1]):
        read = history("\n".join(map(",".join, zip(*arranged, strict=True))))
        assert (waits(read), read.orders["supplier"].tolist()) == ([(10, 14, False)], ["N"])


def test_cells_tell_a_line_number_from_a_part_and_a_tick_from_a_date():
    table = f"Item,Order date,Received,Date in\n{{}},{ORDERED},Yes,{RECEIVED}"
    assert history(table.format("10")).orders["part"].tolist() == [""]
    read = history(table.format("BRK-1"))
    assert (read.orders["part"].tolist(), waits(read)) == (["BRK-1"], [(None, 14, False)])


@pytest.mark.parametrize(
    "plan", ["Expected Receipt Date", "Confirmed Receipt Date", "Delivery Date"]
)
def test_a_plan_is_not_taken_for_the_receipt(plan):
    table = f"Purchasing Document,Order Date,{plan}\n1,{ORDERED},{PROMISED}"
    with pytest.raises(InputError, match=r"no column for the actual receipt date.*plan"):
        history(table)
    assert waits(history(table, columns={"received": plan})) == [(None, 10, False)]


def test_a_delivery_date_is_the_receipt_beside_a_promise_or_with_gaps():
    read = history(f"""
        Order date,Expected delivery,Delivery date,Status
        {ORDERED},{PROMISED},{RECEIVED},Delivered
        {ORDERED},{PROMISED},{PROMISED},Open
    """)
    assert waits(read) == [(10, 14, False), (10, 14, True)]
    assert warned(read, "“Delivery date” is read as the day on which the goods arrived")
    read = history(f"Order date,Delivery date\n{ORDERED},{RECEIVED}\n{PROMISED},")
    assert waits(read) == [(None, 14, False), (None, 4, True)]


def test_columns_are_chosen_by_heading_or_letter_or_set_aside():
    table = f"Who,Start,Due date,End\nN,{ORDERED},{PROMISED},{RECEIVED}"
    read = history(table, columns={"ordered": "start", "received": "D", "promised": None})
    assert waits(read) == [(None, 14, False)]
    with pytest.raises(InputError, match=r"no column “Finish”.*“End”"):
        history(table, columns={"received": "Finish"})
    with pytest.raises(InputError, match=r"no field “arrival”.*received"):
        history(table, columns={"arrival": "End"})


def test_dates_are_preferred_to_a_count_of_days_unless_the_user_picks_it():
    table = f"Order date,Receipt date,Actual days\n{ORDERED},{RECEIVED},10"
    assert waits(history(table)) == [(None, 14, False)]
    assert waits(history(table, columns={"actual_days": "C"})) == [(None, 10, False)]


def test_a_bill_of_materials_is_not_a_history():
    with pytest.raises(InputError, match="order date or the actual receipt date"):
        history("Part,Qty,Price,Lead time (days)\nA,1,2,3")


def test_each_column_settles_its_own_date_order():
    read = history("Order date,Receipt date\n03/04/2025,05/06/2025\n15/04/2025,04/29/2025")
    assert waits(read) == [(None, 33, False), (None, 14, False)]


def test_only_dates_with_points_follow_another_columns_order():
    table = "Order date,Receipt date\n13.01.2025,03.02.2025"
    assert waits(history(table)) == [(None, 21, False)]
    with pytest.raises(InputError, match="under “Receipt date”"):
        history(table.replace(".", "/"))


def test_the_sequence_of_events_settles_the_date_order():
    # Month first, this would be ordered in October and received in February.
    assert waits(history("Order date,Receipt date\n10/01/2025,02/03/2025")) == [(None, 51, False)]


def test_two_possible_date_orders_are_asked_about():
    table = "Order date,Receipt date\n03/04/2025,07/08/2025"
    for unhelpful in (None, "year-first"):
        with pytest.raises(InputError, match=r"day-first.*3 April 2025.*month-first.*4 March"):
            history(table, date_order=unhelpful)
    assert waits(history(table, date_order="day-first")) == [(None, 126, False)]
    assert waits(history(table, date_order="month-first")) == [(None, 126, False)]
    assert history(table, date_order="month-first").orders["ordered"][0].month == 3


def test_a_date_typed_the_other_way_round_is_pointed_out():
    rows = [f"{day}/01/2025,2025-02-03" for day in range(13, 29)] + ["01/30/2025,2025-02-03"]
    read = history("\n".join(["Order date,Receipt date", *rows]))
    assert waits(read)[-1] == (None, 4, False)
    assert warned(read, "“01/30/2025” can only be read the other way round")


def test_dates_that_a_spreadsheet_has_half_converted_are_pointed_out():
    cells = ["2025-03-01", "2025-05-01", "2025-09-01", "14/01/2025", "20/01/2025"]
    read = history("\n".join(["Order date,Receipt date", *(f"{c},2025-10-20" for c in cells)]))
    assert warned(read, "swapped their days and months")


def test_days_are_counted_by_date_whatever_the_time():
    read = history(
        "Order date,Due date,Received\n2025-03-03 16:00,2025-03-17T00:00Z,17 Mar 2025 9:30 PM"
    )
    assert waits(read) == [(14, 14, False)]


@pytest.mark.parametrize(
    "headings",
    [
        "Promised days,Delivery days",
        "quoted_lead_time,actual_lead_time",
        "Promised,Actual",
        "Quoted days,Lead time",
    ],
)
def test_day_counts_are_not_taken_for_the_dates_of_the_same_name(headings):
    assert waits(history(f"Supplier,{headings}\nN,14,17")) == [(14, 17, False)]


def test_day_counts_take_their_unit_from_the_heading_or_the_user():
    read = history("Supplier,Quoted (weeks),Actual (working days)\nN,2,15\nN,2,late")
    assert waits(read) == [(14, 21, False)]
    assert "“late”" in reasons(read.left_out)[3]
    table = "Supplier,Quoted,Actual days\nN,2,15"
    assert warned(history(table), "“Quoted” gives no unit")
    assert waits(history(table, lead_time_unit="weeks")) == [(14, 15, False)]


@pytest.mark.parametrize("option", ["as_of", "date_order", "decimal", "lead_time_unit", "columns"])
def test_a_bad_argument_is_named(option):
    with pytest.raises(InputError, match=option):
        history("Quoted days,Actual days\n1,2", **{option: "soon"})
