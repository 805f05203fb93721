"""What a workbook knows of a cell beyond its value: formulas, formats and the day that it counts from."""

import datetime
import shutil
import subprocess

import openpyxl
import pytest
import xlsxwriter
import xlwt
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from netrel import InputError, ModelWarning
from netrel.files.register.layout import REGISTER
from netrel.tables.arguments import columns_of
from netrel.tables.dates import date_of
from netrel.tables.reader import read
from netrel.tables.sources import workbooks
from tests.tables.sheets import workbook

pytestmark = [pytest.mark.filterwarnings("error"), pytest.mark.usefixtures("write")]


def columns(source):
    with columns_of(source, REGISTER) as table:
        return table.columns


def with_formulas(*results, calculation="auto"):
    """XlsxWriter stores a 0 as a formula's result, unless it is given another."""
    with xlsxwriter.Workbook("t.xlsx") as book:
        book.set_calc_mode(calculation)
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["from", "to", "length_km"])
        for line, result in enumerate(results, 1):
            sheet.write_row(line, 0, ["a", "b"])
            sheet.write_formula(line, 2, "=1500/1000", None, result)
    return "t.xlsx"


def formatted(header, value, number_format, name="t.xlsx", mac=False):
    if name.endswith(".xls"):
        book = xlwt.Workbook()
        book.dates_1904 = mac
        sheet = book.add_sheet("Cables")
        for place, (title, cell) in enumerate([("from", "a"), ("to", "b"), (header, value)]):
            sheet.write(0, place, title)
            sheet.write(1, place, cell, xlwt.easyxf(num_format_str=number_format))
    else:
        book = openpyxl.Workbook()
        if mac:
            book.epoch = CALENDAR_MAC_1904
        book.active.append(["from", "to", header])
        book.active.append(["a", "b", value])
        for cell in book.active[2]:
            cell.number_format = number_format
    book.save(name)
    return name


each_excel = pytest.mark.parametrize("name", ["t.xlsx", "t.xls"])


@pytest.mark.parametrize("calculation", ["auto", "manual"])
def test_the_zero_that_stands_in_for_a_result_is_refused(calculation):
    with pytest.raises(InputError, match=r"rows 2, 3: column 'length_km': .*never calculated"):
        columns(with_formulas(0, 0, calculation=calculation))


def test_a_zero_among_results_that_the_writer_supplied_is_read_aloud():
    assert columns(with_formulas(1.5, 1.5))["length_km"] == [1.5, 1.5]
    with pytest.warns(ModelWarning, match="may never have been calculated"):
        assert columns(with_formulas(1.5, 0))["length_km"] == [1.5, 0]


def test_a_formula_without_a_result_in_an_old_workbook_is_refused():
    with pytest.raises(InputError, match="never calculated"):
        columns(formatted("age_years", xlwt.Formula("20+5"), "General", "t.xls"))


@each_excel
@pytest.mark.parametrize(
    ("header", "value", "number_format", "key", "expected"),
    [
        ("Unreliability", 0.25, '0.00"%"', "unreliability", 0.0025),
        ("Unreliability [%]", 0.25, r"0.00\ \%", "unreliability", 0.0025),
        ("reliability", 99.5, 'General" %"', "reliability", 0.995),
        ("reliability", 0.995, "0.0%", "reliability", 0.995),
        ("Length", 80, '#,##0 "m";[Red]-#,##0 "m"', "length_km", 0.08),
        ("Length (m)", 1500, '0.0,"km"', "length_km", 1.5),
        ("Repair time", 2, '0 "days"', "repair_hours", 48),
        ("cost", 12, '0 "k€"', "cost", 12),
        ("name", 7, '0" A"', "name", "7"),
        ("Repair time", 8.25 / 24, "h:mm", "repair_hours", 8.25),
    ],
)
def test_a_unit_in_the_format_counts(header, value, number_format, key, expected, name):
    assert columns(formatted(header, value, number_format, name))[key] == [expected]


def test_a_format_that_contradicts_the_header_is_refused():
    with pytest.raises(InputError, match="header says km, but the cell's format shows 'm'"):
        columns(formatted("Length (km)", 80, '0 "m"'))


@each_excel
@pytest.mark.parametrize("mac", [False, True])
@pytest.mark.parametrize("number_format", ["h:mm", "[h]:mm"])
def test_a_duration_of_more_than_a_day(number_format, mac, name):
    file = formatted("Repair time", 50.25 / 24, number_format, name, mac)
    assert read(file, REGISTER).columns["repair_hours"] == [pytest.approx(50.25)]


@each_excel
@pytest.mark.parametrize(("mac", "day"), [(False, "2009-07-06"), (True, "2013-07-07")])
def test_a_day_number_counts_from_the_workbooks_own_first_day(mac, day, name):
    with pytest.warns(ModelWarning, match=f"day number, {day}"):
        (laid,) = columns(formatted("year_laid", 40_000, "General", name, mac))["year_laid"]
    assert date_of(laid - 0.001) == datetime.date.fromisoformat(day)
    with pytest.raises(InputError, match="formatted as a date"):
        columns(formatted("year_laid", 1985, "yyyy-mm-dd", name, mac))
    with pytest.warns(ModelWarning, match="no date"):
        assert "year_laid" not in columns(formatted("year_laid", 0, "yyyy-mm-dd", name, mac))


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_a_calculated_zero_formats_and_durations_as_libreoffice_saves_them(kind, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["from", "to", "age_years", "Unreliability", "Repair time", "Length"])
    book.active.append(["a", "b", "=2-2", "=1/4", 30.75 / 24, 1250])
    for place, number_format in {"D2": '0.00"%"', "E2": "[h]:mm", "F2": '#,##0 "m"'}.items():
        book.active[place].number_format = number_format
    book.save("in.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", "out", "in.xlsx"]
    subprocess.run(command, check=True, capture_output=True)
    assert list(columns(f"out/in.{kind}").values())[2:] == [[0], [0.0025], [30.75], [1.25]]


@pytest.mark.parametrize("name", ["t.xlsx", "t.xls"])
def test_a_workbook_is_parsed_once_for_several_tables(name, monkeypatch):
    workbook(name, Cables=[["from", "to"], ["a", "b"]])
    parsed, parse = [], workbooks._sheets
    monkeypatch.setattr(workbooks, "_sheets", lambda data: parsed.append(data) or parse(data))
    with workbooks.parsed_once():
        assert columns(name) == columns(name) == {"from": ["a"], "to": ["b"]}
    assert len(parsed) == 1
