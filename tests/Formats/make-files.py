"""Writes the workbooks and Parquet files of tests/Formats/files, and the Stata files that R's haven cannot.

From the root: python3 tests/Formats/make-files.py. It needs pandas, openpyxl, odfpy, xlwt and pyarrow.
"""

import datetime
import decimal
from pathlib import Path

import pandas
import pyarrow
import xlwt
from pyarrow import parquet

FOLDER = Path("tests/Formats/files")


def write_rows(sheet: xlwt.Worksheet, rows: list[list]) -> None:
    for row, cells in enumerate(rows):
        for column, value in enumerate(cells):
            if not pandas.isna(value):
                sheet.write(row, column, value)


def write_districts() -> None:
    districts = pandas.read_csv("samples/districts.csv")[["district", "income", "income_se", "education"]]
    districts.to_excel(FOLDER / "districts.xlsx", index=False)
    districts.to_excel(FOLDER / "districts.ods", index=False, engine="odf")
    districts.to_parquet(FOLDER / "districts.parquet", index=False, row_group_size=50)
    book = xlwt.Workbook()
    write_rows(book.add_sheet("Districts"), [list(districts.columns), *districts.values.tolist()])
    book.save(FOLDER / "districts.xls")


def write_shown_cells() -> None:
    """A cover, then padded codes, a merged region, a superscript note and dates of the 1904 system."""
    book = xlwt.Workbook()
    book.dates_1904 = True
    write_rows(book.add_sheet("Sheet1"), [["Year", 2024], ["Sample", 5000], ["Version", 1.2]])
    sheet = book.add_sheet("Sheet2")
    write_rows(sheet, [["code", "region", "y", "day"]])
    for row in (1, 2, 3):
        sheet.write(row, 0, 1000 + row, xlwt.easyxf(num_format_str="00000"))
        sheet.write(row, 3, datetime.date(2024, 1, row), xlwt.easyxf(num_format_str="yyyy-mm-dd"))
    sheet.write_merge(1, 2, 1, 1, "North")
    sheet.write(3, 1, "South")
    sheet.write(1, 2, 1.5)
    sheet.write_rich_text(2, 2, ["12.5", ("1", xlwt.easyfont("escapement superscript"))])
    sheet.write(3, 2, 0.25, xlwt.easyxf(num_format_str="0%"))
    book.save(FOLDER / "shown.xls")


def write_big_endian() -> None:
    """Every numeric type at its largest value, and text that is Latin-1 before release 118."""
    table = pandas.DataFrame(
        {
            "name": ["Köln", "Bonn"],
            "one": pandas.Series([100, -127], dtype="int8"),
            "two": pandas.Series([32740, -32767], dtype="int16"),
            "four": pandas.Series([2147483620, -2147483647], dtype="int32"),
            "single": pandas.Series([0.1, None], dtype="float32"),
            "full": [None, -1e300],
        }
    )
    for release in (114, 118):
        table.to_stata(FOLDER / f"big-endian-{release}.dta", version=release, byteorder=">", write_index=False)
    notes = pandas.DataFrame({"id": [1, 2, 3], "note": ["same", "", "same"]})
    for release in (117, 119):
        notes.to_stata(FOLDER / f"strl-{release}.dta", version=release, convert_strl=["note"], write_index=False)


def write_parquet_kinds() -> None:
    """One column of each type; and true and false in pages of both versions."""
    kinds = pyarrow.table(
        {
            "Code": pyarrow.array([11, 12], pyarrow.int32()),
            "Rate": [1.5, None],
            "Name": ["Łódź", None],
            "Share": pyarrow.array([0.1, 2], pyarrow.float32()),
            "Money": [decimal.Decimal("12.25"), decimal.Decimal(-1)],
            "Poor": [True, False],
            "Day": [datetime.date(2024, 2, 29), None],
            "Id": [2**63 - 1, 7],
            "Address": [{"City": "Bonn"}, None],
            "Visits": [[1, 2], []],
        }
    )
    parquet.write_table(kinds, FOLDER / "kinds.parquet", compression="zstd", store_schema=False)
    parquet.write_table(kinds, FOLDER / "kinds-plain.parquet", compression="none", store_schema=False)
    truths = pyarrow.table({"k": list("ABCDEFGHI"), "poor": [True] * 9})
    for version in (1, 2):
        path = FOLDER / f"truths-{version}.parquet"
        parquet.write_table(truths, path, data_page_version=f"{version}.0", store_schema=False)


def write_parquet_deltas() -> None:
    table = pyarrow.table(
        {
            "near": pyarrow.array([0, 2**31 - 1, 5], pyarrow.int32()),
            "far": pyarrow.array([-(2**31), 2**31 - 1, 5], pyarrow.int32()),
        }
    )
    parquet.write_table(
        table,
        FOLDER / "deltas.parquet",
        use_dictionary=False,
        column_encoding="DELTA_BINARY_PACKED",
        store_schema=False,
    )


def write_pandas_frames() -> None:
    """Indexes, periods, a time zone and long identifiers; then a folder in partitions."""
    frame = pandas.DataFrame({"n": [5, 7], "district": ["A", "B"], "code": pandas.RangeIndex(101, 105, 2)})
    for unit in ("Y", "Q", "M", "W", "W-WED", "D"):
        frame[unit] = pandas.period_range("2022-09-14", periods=2, freq=unit)
    frame["berlin"] = pandas.date_range("2022-09-01", periods=2, freq="MS", tz="Europe/Berlin")
    frame["id"] = [decimal.Decimal(12345678901234567), decimal.Decimal(12345678901234568)]
    frame["wide"] = [decimal.Decimal(10**35 + 1), decimal.Decimal(-(10**35) - 2)]
    frame["price"] = [decimal.Decimal("12.25"), decimal.Decimal("-0.01")]
    frame.set_index(["Y", "district"]).to_parquet(FOLDER / "frame.parquet")
    counted = frame[["n"]].set_axis(pandas.RangeIndex(101, 105, 2, name="code"))
    counted.to_parquet(FOLDER / "frame-range.parquet", row_group_size=1)
    pandas.DataFrame({"k": ["A"], "note": ["a" * 32_768]}).to_parquet(FOLDER / "long-cell.parquet")
    panel = pandas.DataFrame({"district": ["01", "01", "A/B"], "month": [10, 9, 9], "y": [1.5, 2.5, 3.5]})
    panel.to_parquet(FOLDER / "parts", partition_cols=["district", "month"], basename_template="{i}.parquet")


write_districts()
write_pandas_frames()
write_parquet_kinds()
write_parquet_deltas()
write_shown_cells()
write_big_endian()
