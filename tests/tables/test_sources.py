"""Each kind of table gives one result from every kind of source."""

import csv
import datetime
import io
import shutil
import subprocess
import zipfile

import openpyxl
import pandas as pd
import pytest
import xlwt

import netrel
from netrel import InputError, LimitError, ModelWarning, Table
from netrel.files.shipped import shipped_models
from netrel.storage.text import read_text
from netrel.tables.sources import grids, workbooks
from tests.tables.sheets import workbook

each_workbook = pytest.mark.parametrize("name", ["t.xlsx", "t.xls", "t.ods"])
REGISTER = [["name", "from", "to", "reliability"], ["NA", 7.0, "007", 0.9], ["B", "7", "007", 0.5]]
SHIPPED = shipped_models()


def typed(cell):
    for kind in (float, datetime.date.fromisoformat):
        try:
            return kind(cell)
        except ValueError:
            continue
    return cell or None


def reliability(source):
    return netrel.analyze(netrel.load(source, source=7, target="007")).reliability


@pytest.mark.parametrize("name", ["t.xlsx", "t.xls", "t.ods", "t.txt"])
@pytest.mark.parametrize(
    ("line", "example"),
    [
        ("life fit {}", "nist-life-test"),
        ("life test {}", "cable-boxes"),
        ("life thermal {} --at 130", "motorettes"),
        ("life indicators {} --years 2 --network-km 100", "fault-log-synthetic"),
        (
            "life ampacity {} --max-celsius 90 --ambient-celsius 20 --rated-amps 400 --life-beta 12000",
            "duty-cycle-synthetic",
        ),
        ("life compare {} --uniform 0 1", "subgroup-sample"),
        (f"life fleet {{}} {SHIPPED['fleet-failures-synthetic']}", "fleet-inventory-synthetic"),
        (f"life fleet {SHIPPED['fleet-inventory-synthetic']} {{}}", "fleet-failures-synthetic"),
        (f"insulation {SHIPPED['large-station']} {{}} --limit 10", "insulation-synthetic"),
    ],
    ids=lambda value: value.split()[-1][-20:],
)
def test_every_command_reads_an_untidy_copy_of_its_example_alike(line, example, name, run, write):
    header, *body = csv.reader(io.StringIO(SHIPPED[example].read_text("utf-8")))
    header = [f" {title.upper().replace('_', ' ')}" for title in header]
    if name == "t.txt":
        rows = [
            ["Přehled"],
            [],
            header,
            [],
            *([c.replace(".", ",") for c in row] for row in body),
            [],
            ["Note: draft"],
        ]
        write("\r\n".join(map(";".join, rows)).encode("cp1250"), name)
    else:
        rows = [["Overview"], [], header, [], *(list(map(typed, row)) for row in body), [], ["Note: draft"]]
        workbook(name, Cover=[["Synthetic data"]], Data=rows)
    status, expected, _ = run(line.format(SHIPPED[example]))
    assert (status, expected) == (0, run(line.format(name))[1])


@each_workbook
def test_names_in_a_workbook_stay_text(name, write):
    assert reliability(workbook(name, Cables=REGISTER)) == 0.95


def test_python_objects_are_tables_too():
    frame = pd.DataFrame(REGISTER[1:], columns=REGISTER[0]).assign(cost=pd.array([None, 5], "Int64"))
    for source in (
        frame,
        frame.set_index("name"),
        frame.to_dict("records"),
        frame.to_dict("list"),
        iter(frame.to_dict("records")),
    ):
        assert reliability(source) == 0.95
    assert list(netrel.load(frame.set_index("name")).components) == ["NA", "B"]
    lives = pd.DataFrame({"Duration": [1.0, 2.0, 5.0], "censored": [False, False, True]})
    assert netrel.life.fit(lives, law="exponential").scale == pytest.approx(4)


def test_a_frames_dates_and_gaps_are_read():
    frame = pd.DataFrame({"from": "a", "to": "b", "installed": pd.to_datetime(["1990-05-01", None])})
    parts = netrel.load(frame, as_of=2020).components.values()
    assert [part.properties.get("age_years") for part in parts] == [30, None]


@each_workbook
def test_a_sheet_is_chosen_and_never_guessed(name, write):
    workbook(name, Old=REGISTER[:2], New=REGISTER)
    with pytest.raises(InputError, match="sheets 'Old', 'New' all have"):
        reliability(name)
    with pytest.raises(InputError, match="unknown sheet 'Nev'; did you mean 'New'"):
        reliability(Table(name, sheet="Nev"))
    assert [reliability(Table(name, sheet=sheet)) for sheet in ("old", "2")] == [0.9, 0.95]


def test_one_workbook_and_one_set_of_flags_serve_both_tables_of_a_fleet(run):
    cables = [["Kabel", "Verlegt", "Strecke [m]"], ["K1", 1975, 60_000], ["K2", 1995, 40_000]]
    log = [["Wann", "Welches"], ["3.2.2015", "K1"], ["4.6.2015", "K2"]]
    workbook("t.xlsx", Netz=cables, Alt=log[:2], Neu=log)
    line = "life fleet t.xlsx t.xlsx --fit constant --first-year 2015 --last-year 2015"
    line += " --column year_laid=Verlegt --column year=Wann --column name=Welches"
    status, result, _ = run(line, "--sheet", "Neu", "--column", "length_km=Strecke [m]")
    assert (status, result["types"]["cable"]["failures_per_100km_year"]) == (0, pytest.approx(2))
    for flags in (["--sheet", "Neu", "--sheet", "Nett"], ["--sheet", "Neu", "--column", "type=Art"]):
        assert run(line, "--column", "length_km=Strecke [m]", *flags)[0] == 2


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("#N/A", "spreadsheet error #N/A"),
        ("=1+1", "never calculated"),
        (datetime.date(2020, 1, 2), "not the date"),
    ],
)
def test_a_cell_that_only_looks_empty_or_numeric_is_refused(cell, cause, write):
    with pytest.raises(InputError, match=f"t.xlsx: row 3: column 'reliability': .*{cause}"):
        reliability(workbook("t.xlsx", Cables=[*REGISTER[:2], ["B", "7", "007", cell]]))


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_errors_merged_cells_and_percentages_as_libreoffice_saves_them(kind, write, tmp_path):
    book = openpyxl.Workbook()
    for row in [
        ["from", "to", "age_years", "cost"],
        ["a", "b", "=1/0", '=""'],
        ["a", "c", 5],
        ["a", "d"],
        ["a", "e", "=1+1"],
    ]:
        book.active.append(row)
    book.active.merge_cells("C3:C4")
    book.save("in.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", "out", "in.xlsx"],
        check=True,
        capture_output=True,
    )
    with pytest.raises(InputError) as caught:
        netrel.load(f"out/in.{kind}")
    first, second = str(caught.value).splitlines()
    assert "row 2" in first and "#DIV/0!" in first and "cost" not in first
    assert "row 4" in second and "merged" in second


def test_a_hidden_sheet_gives_way(write):
    book = xlwt.Workbook()
    for title, rows in (("Shown", REGISTER), ("Hidden", REGISTER[:2])):
        sheet = book.add_sheet(title)
        sheet.visibility = int(title == "Hidden")
        for line, row in enumerate(rows):
            for place, cell in enumerate(row):
                sheet.write(line, place, cell)
    book.save("t.xls")
    assert reliability("t.xls") == 0.95


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1250", "Plzeň"),
        ("cp1250", "Łódź"),
        ("cp1250", "Győr"),
        ("cp1250", "Košice Ľubovňa"),
        ("cp1250", "Braşov"),
        ("cp1252", "Würzburg Straße"),
        ("cp1252", "Århus København"),
        ("cp1252", "Genève Nîmes"),
        ("cp1251", "София"),
        ("iso8859-2", "Košice Žilina"),
        ("cp852", "Plzeň Přerov Čáslav"),
        ("cp850", "Würzburg Köln"),
    ],
)
def test_a_code_page_is_told_from_a_few_names_and_announced(encoding, names, write):
    with pytest.warns(ModelWarning, match="not UTF-8, so read as"):
        assert read_text(write(f"from,to\na,{names}".encode(encoding))).endswith(names)


@pytest.mark.filterwarnings("error")
def test_a_code_page_that_cannot_be_told_is_asked_for(write):
    file = write("from,to\na,東京都港区".encode("cp932"))
    with pytest.raises(InputError, match=r"line 2: .* Table\(file, encoding="):
        netrel.load(file)
    assert "東京都港区" in netrel.load(Table(file, encoding="cp932")).graph
    with pytest.raises(InputError, match="unknown encoding 'cp9999'"):
        netrel.load(Table(file, encoding="cp9999"))
    with pytest.raises(InputError, match="parts of the file are UTF-8"):
        netrel.load(write("from,to\na,Süd\n".encode() + "Süd,b".encode("cp1252")))


@pytest.mark.parametrize(
    "content", [b"PK\x03\x04junk", b"\xd0\xcf\x11\xe0junk", b"<html><table>", b"\x89PNG\0\0\1"]
)
def test_a_damaged_or_misnamed_file_is_bad_input(content, write):
    with pytest.raises(InputError, match=r"t\.xls: "):
        netrel.load(write(content, "t.xls"))


def test_entities_in_a_workbook_are_not_expanded(write):
    with zipfile.ZipFile(workbook("t.xlsx", Cables=REGISTER), "a") as archive:
        archive.writestr("xl/extra.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>')
    with pytest.raises(InputError, match="entities"):
        netrel.load("t.xlsx")


def test_input_past_a_limit_is_refused_before_it_is_read(write, monkeypatch, tmp_path):
    book = openpyxl.load_workbook(workbook("t.xlsx", Cables=REGISTER))
    book.active["XFD900000"] = "stray"
    book.save("far.xlsx")
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(600_000_000)
    monkeypatch.setattr(grids, "MAX_ROWS", 1_000_000)
    write("from,to\n" + "a,b\n" * 1_000_001, "long.csv")
    for name in ("far.xlsx", "huge.csv", "long.csv", write("a." * 50_000 + "a = 1", "deep.toml")):
        with pytest.raises(LimitError, match=name):
            netrel.load(name)
    monkeypatch.setattr(workbooks, "MAX_UNPACKED", 1000)
    with pytest.raises(LimitError, match="unpacks"):
        netrel.load("t.xlsx")
