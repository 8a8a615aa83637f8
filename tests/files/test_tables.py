"""Formats, encodings and the rows around a table."""

import csv
import io
import zipfile
from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner import InputError, read_components, read_history
from planner.files.tables.grid import RowLimit, gather
from planner.files.tables.regular import split_regular
from planner.limits import MAX_FILE_BYTES, MAX_HISTORY_ROWS, MAX_PARTS
from tests.files.made_up import bill, history, ods, parts, reasons, waits, warned, xlsx

ROWS = [
    ["Part", "Supplier", "Qty", "Unit cost", "Lead time (days)"],
    ["0017", "Nordlötwerk", 1, 12.5, 21],
    ["1E5", "Société Câble, SA", 4, 0.25, 35],
]
READ = [tuple(row) for row in ROWS[1:]]
FIELDS = ("part", "supplier", "per_unit", "unit_cost", "quoted_days")


def delimited(separator=",", line_end="\n", quoting=csv.QUOTE_MINIMAL):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=line_end, quoting=quoting).writerows(ROWS)
    return text.getvalue()


def html():
    rows = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in ROWS)
    return f"<html><body><table>{rows}</table></body></html>"


SAVED_AS = {
    "mark": delimited().encode("utf-8-sig"),
    "UTF-16 with tabs": delimited("\t", "\r\n").encode("utf-16"),
    "UTF-16 unmarked": delimited().encode("utf-16-be"),
    "Windows": delimited(";", "\r\n").encode("cp1252"),
    "old Mac": delimited(",", "\r").encode("mac_roman"),
    "bars, all quoted": delimited("|", quoting=csv.QUOTE_ALL).encode(),
    "declared separator": f"sep=;\n{delimited(';')}".encode(),
    "capitals": delimited().replace("Unit cost", " UNIT_COST ").encode(),
    "zero bytes": delimited().replace("0017", "0017\0\0").encode(),
    "web page": html().encode(),
    "xlsx": xlsx(Sheet1=ROWS),
    "ods": ods(ROWS),
}


@pytest.mark.slow
@pytest.mark.parametrize("form", SAVED_AS)
def test_every_form_of_a_file_reads_the_same(form):
    assert parts(read_components(SAVED_AS[form]), *FIELDS) == READ


def test_a_guessed_encoding_is_named_and_can_be_overruled():
    file = "Part,Supplier,Qty\nA,Łódź Części,1".encode("cp1250")
    assert parts(read_components(file), "supplier") == [("Łódź Części",)]
    assert warned(read_components(file), "cp1250")
    assert parts(read_components(file, encoding="cp1252"), "supplier") == [("£ódŸ Czêœci",)]


@given(st.lists(st.sampled_from(["a", "é", ",", ",", '"', '""', "\n", "\r\n", "\r", " "])))
def test_arrow_splits_text_as_the_csv_module_does(pieces):
    text, limit = "h,i\n" + "".join(pieces), RowLimit(100, "")
    quick = split_regular(text.encode(), ",", 2, limit, lambda _: None)
    if quick is None:
        assert '"' in text
        return
    rows = csv.reader(io.StringIO(text, newline=""), skipinitialspace=True, strict=True)
    slow = gather(rows, limit, lambda _: None)

    def cells(grid):
        return {
            (number, position, cell)
            for row, number in enumerate(grid.rows)
            for position, cell in enumerate(grid.row(row))
            if cell
        }

    assert cells(quick) == cells(slow)


def test_every_row_around_the_table_is_accounted_for():
    read = bill("""
        Controller rev B
        Printed: 3 March 2025

        Part,Qty,Price,Supplier
        ----,---,-----,--------
        Electronics
        A,1,2.00,Total Plastics

        Subtotal,1,2.00,
        Part,Qty,Price,Supplier
        "B
        long",2,3.00,North
        Grand total,,8.00,
        Page 1 of 1
    """)
    assert parts(read, "part", "supplier") == [("A", "Total Plastics"), ("B long", "North")]
    assert reasons(read.left_out) == {
        1: "Above the header",
        2: "Above the header",
        5: "A ruled line",
        6: "A heading or note",
        9: "A total",
        10: "The header again",
        12: "A total",
        13: "A heading or note",
    }


def test_a_later_table_is_lined_up_by_its_headings_or_else_named():
    read = bill("""
        Part,Qty,Price
        A,1,2
        Price,Part,Qty
        5,B,3
        Supplier,Description,Lead time
        North,Bolts,3
    """)
    assert parts(read, "part", "per_unit", "unit_cost") == [("A", 1, 2), ("B", 3, 5)]
    assert warned(read, "Another table with other columns starts at row 5")


def test_headings_over_two_rows():
    read = history("Supplier,Order,Promised,Receipt\n,date,date,date\nN,45660,45670,45672")
    assert waits(read) == [(10, 12, False)]
    read = bill("Part,Qty,Price,Lead time\n,pcs,EUR,weeks\nA,1,1.25,3")
    assert (parts(read), read.currency) == ([("A", 1, 1.25, 21)], "EUR")


def test_a_printed_sap_list():
    read = history("""
        21.12.2025            Dynamic List Display            1
        |Purch.Doc.|Item|Vendor|Material|Doc. Date |Deliv. Date|Pstng Date| Quantity|
        |---------------------------------------------------------------------------|
        |4500000011|  10|North |000471  |13.01.2025|24.02.2025 |25.02.2025|1.200,000|
        |4500000012|  10|South |000472  |20.01.2025|17.02.2025 |00.00.0000|   80,000|
        |*         |    |      |        |          |           |          |1.280,000|
    """)
    assert waits(read) == [(42, 43, False), (28, 36, True)]
    assert read.orders[["part", "quantity"]].to_numpy().tolist() == [
        ["000471", 1200],
        ["000472", 80],
    ]
    assert reasons(read.left_out)[6] == "A total"


def test_inch_marks_are_text_but_an_unclosed_quotation_is_refused():
    read = bill('Part,Description,Qty\nA,"1/4" bolt",2\nB,3/8" nut,3')
    assert parts(read, "part", "per_unit") == [("A", 2), ("B", 3)]
    with pytest.raises(InputError, match="row 2 is never closed"):
        bill('Part,Description,Qty\nA,"bolt,2\nB,nut,3\nC,pin,1')


def test_a_row_that_an_unquoted_separator_shifts_is_not_misread():
    read = bill("Part,Qty,Price\nA,1,2\nB,1,1,250\nC,1,3")
    assert parts(read, "part") == [("A",), ("C",)]
    assert "More cells than the header" in reasons(read.left_out)[3]


def test_a_workbook_keeps_its_dates_and_row_numbers():
    rows = [[], [None, "Supplier", "Order date", "Due date", "Received"]]
    rows.append([None, "N", date(2025, 3, 4), date(2025, 4, 5), datetime(2025, 4, 6, 23, 30)])
    read = read_history(xlsx(Sheet1=rows))
    assert (waits(read), read.orders["row"].tolist()) == ([(32, 33, False)], [3])


def test_the_sheet_that_fits_is_read_and_another_can_be_chosen():
    book = xlsx(Notes=[["Ask Jo"]], Main=ROWS, Spares=ROWS[:2], Empty=[])
    assert parts(read_components(book), *FIELDS) == READ
    assert warned(read_components(book), "“Spares” could be read too")
    assert parts(read_components(book, sheet="spares"), *FIELDS) == READ[:1]
    with pytest.raises(InputError, match=r"no sheet “Other”.*“Main”"):
        read_components(book, sheet="Other")
    with pytest.raises(InputError, match=r"Sheet “Empty”.*empty"):
        read_components(book, sheet="Empty")


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (b"", "empty"),
        (b"Part,Qty,Price\n", "no parts"),
        (b"%PDF-1.7", "a PDF"),
        (bytes(range(256)), "not a table"),
        (SAVED_AS["xlsx"][:900], "damaged"),
        ("no such file.csv", "Cannot open"),
        (None, "path or its bytes"),
    ],
    ids=range(7),
)
def test_what_is_not_a_table_is_named(file, cause):
    with pytest.raises(InputError, match=cause):
        read_components(file)


@pytest.mark.slow
def test_too_many_rows_are_refused():
    rows = [f"P{number},1" for number in range(MAX_PARTS + 1)]
    assert len(bill("\n".join(["Part,Qty", *rows[1:]])).components) == MAX_PARTS
    with pytest.raises(InputError, match="limit of 10,000 rows"):
        bill("\n".join(["Part,Qty", *rows]))
    with pytest.raises(InputError, match="limit of 1,000,000 rows"):
        read_history(b"Quoted days,Actual days\n" + b"1,2\n" * (MAX_HISTORY_ROWS + 1))


def test_too_many_bytes_are_refused_unread(tmp_path):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 200 MB"):
        read_history(tmp_path / "large.csv")
    packed = io.BytesIO(SAVED_AS["xlsx"])
    with zipfile.ZipFile(packed, "a") as archive:
        archive.writestr("xl/large.xml", "")
        archive.getinfo("xl/large.xml").file_size = 2**30
    with pytest.raises(InputError, match="limit of 1 GB"):
        read_components(packed.getvalue())


@pytest.mark.parametrize(
    ("encoding", "supplier"),
    [
        ("gbk", "深圳市华强电子"),
        ("gbk", "立创商城"),
        ("gbk", "北京电机"),
        ("cp949", "삼성전자 부품"),
        ("big5", "台灣電子零件公司"),
        ("cp932", "株式会社ミスミ"),
        ("cp1251", "Электроника"),
        ("cp1251", "Болт Винт"),
        ("cp1254", "Yılmaz Döküm Şti"),
        ("cp1250", "Nový Dvůr"),
    ],
)
def test_code_pages_that_look_alike(encoding, supplier):
    file = f"Part,Supplier,Qty\nA,{supplier},1".encode(encoding)
    assert parts(read_components(file), "supplier") == [(supplier,)]
