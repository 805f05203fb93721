import csv

import pytest

from netrel import InputError, ModelWarning, Table, life
from netrel.files.register.layout import REGISTER
from netrel.tables.arguments import columns_of
from netrel.tables.layouts import FAULT_LOG, INVENTORY, LIVES

CLEAN = "time,failed\n0,0\n2.5,1\n"


def columns(source, layout=LIVES):
    with columns_of(source, layout) as table:
        return table.columns


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
@pytest.mark.parametrize(
    "content",
    [
        "Life test, lot 7\nExported:,2024-01-05\n\n" + CLEAN,
        "Time\n" + CLEAN,
        "```csv\n" + CLEAN + "```",
        CLEAN.replace("\n0", "\n[years],\n0"),
        CLEAN.replace("\n2", "\ntime,failed\n2"),
        CLEAN.replace("\n2", "\n# second lot\n2"),
        CLEAN + "Total,1",
        CLEAN + "Test stopped after three years, as planned",
        CLEAN + "\nChecked by,QA\nEnd",
        CLEAN + "(2 rows affected)",
        CLEAN.replace(",", "|"),
    ],
    ids=lambda _: "",
)
def test_titles_units_notes_and_totals_are_no_records(content, write):
    assert columns(write(content)) == {"time": [0, 2.5], "failed": [False, True]}


@pytest.mark.parametrize(
    "last", ["3", "3,", "\n3,", ",1", "\n>3,0", "about 3 or so,1", "\n3 or so years", "x"]
)
def test_a_broken_last_record_is_not_taken_for_a_note(last, write):
    with pytest.raises(InputError, match=r"row [45]"):
        columns(write(CLEAN + last))


def test_what_is_passed_over_is_named(write):
    with pytest.warns(ModelWarning, match="row 3, 5: passed over as a note or a total: 'Subtotal'"):
        found = columns(write("mode,repair_hours\nshort,4\nSubtotal,4\nopen,6\nTotal,10"), FAULT_LOG)
    assert found["repair_hours"] == [4, 6]
    assert columns(write("mode,repair_hours\ntotal,4\ntotal,4"), FAULT_LOG)["mode"] == ["total"] * 2


def test_records_above_a_header_that_was_sorted_in_are_named(write):
    with pytest.warns(ModelWarning, match="row 1: passed over"):
        columns(write("K1,1990,2\nname,year laid,km\nz,1991,3"), INVENTORY)


def test_all_bad_rows_are_reported_at_once(run, write):
    write("time,failed\n1,1\n-2,1\n3,maybe\n,1\n\n,0\nx,2")
    status, _, err = run("life fit t.csv")
    lines = [line.removeprefix("error: t.csv: ") for line in err.splitlines()]
    assert (status, [line.split(":")[0] for line in lines]) == (2, ["row 3", "row 4", "rows 5, 7", "row 8"])
    assert "'time'" in lines[3] and "'failed'" in lines[3]


def test_a_flood_of_faults_is_counted_and_not_printed(write):
    with pytest.raises(InputError, match="and 4800 more: these have faults too") as caught:
        columns(write(CLEAN + "".join(f"-{n + 1},1\n" for n in range(5000))))
    assert len(str(caught.value).splitlines()) == 101


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
def test_columns_are_mapped_and_rivals_are_not_guessed_between(write):
    file = write("Zeitraum,status,censored,coun\n1,1,1,Kent")
    for hints, cause in [
        ({"time": "Zeitraum"}, "could each be 'failed'"),
        ({"time": "Zeitraum", "failed": "status"}, "did you mean 'count'"),
        ({"time": "Zeit", "failed": "status", "count": ""}, "it has no 'Zeit' either"),
        ({"time": "Zeitraum", "failed": "status", "count": "", "entyr": "coun"}, "'entyr': 'coun'"),
    ]:
        with pytest.raises(InputError, match=cause):
            columns(Table(file, columns=hints))
    assert columns(Table(file, columns={"time": "zeitraum", "censored": "status", "count": ""}))[
        "failed"
    ] == [False]


@pytest.mark.parametrize(
    "footer",
    [
        "Total;2 cables",
        "Prepared by;b",
        "Page 1;of 3",
        "Seite 1 von 2;Netz Nord",
        "Date:;today",
        "Anzahl;zwei",
    ],
)
def test_a_footer_that_fills_both_ends_is_no_cable(footer, write):
    with pytest.warns(ModelWarning, match="row 3, 5: passed over"):
        found = columns(write(f"from;to\na;b\n{footer}\nb;c\n{footer}"), REGISTER)
    assert found == {"from": ["a", "b"], "to": ["b", "c"]}


@pytest.mark.parametrize(
    ("last", "doubt"),
    [
        ("Total;b;1", "may be a total"),
        ("\nNorth office;draft;", "may be a note"),
        ("Drawn on site;b;1", "may be a note"),
    ],
)
def test_a_row_that_may_be_a_footer_stays_with_a_warning(last, doubt, write):
    with pytest.warns(ModelWarning, match=doubt):
        assert len(columns(write(f"from;to;km\na;b;1\nb;c;2\n{last}"), REGISTER)["to"]) == 3


def test_a_total_does_not_decide_what_its_column_means(write):
    with pytest.warns(ModelWarning):
        found = columns(write("from;to;Length\na;b;70\nb;c;60\nTotal;2 cables;130"), REGISTER)
    assert found["length_km"] == [70, 60]


@pytest.mark.parametrize(
    "text",
    [
        "name;from;to\n1;2;3\nK7;2;3",
        "from;to;km\n1;2;3\nA;B;4",
        "from;to;km\n(1);(2);(3)\n1;2;4",
        "from;to;km\n1.;2.;3.\n1;2;4",
        "from;to;reliability\n1;2;3\n1;2;0.5\nfrom;to;reliability\n1;2;3",
    ],
)
def test_the_numbers_of_the_columns_are_no_cable(text, write):
    with pytest.warns(ModelWarning, match="row 2.*: passed over"):
        assert len(columns(write(text), REGISTER)["to"]) == 1


def test_a_cable_that_may_be_the_numbers_of_the_columns_stays(write):
    with pytest.warns(ModelWarning, match="row 2 may be the numbers of the columns"):
        assert columns(write("name;from;to\n1;2;3\n2;3;4"), REGISTER)["to"] == ["3", "4"]


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
def test_a_very_long_cell_is_read(write):
    limit, line = csv.field_size_limit(), "1 2, " * 60_000
    assert columns(write(f'drawing,from,to\n"{line}",a,b\n,b,c'), REGISTER)["to"] == ["b", "c"]
    assert csv.field_size_limit() == limit


def test_bad_rows_are_reported_along_with_a_bad_column(write):
    with pytest.raises(InputError) as caught:
        columns(write("from;to;Length;cost\na;b;250;1 EUR\na;;1;\nb;c;1;2 CZK"), REGISTER)
    length, cost, row = str(caught.value).splitlines()
    assert ("unit of 250" in length, "mixes" in cost, "row 3" in row) == (True, True, True)


def test_the_rows_that_a_command_refuses_are_reported_along_with_the_unreadable(write):
    with pytest.raises(InputError, match=r"row 2: .*'x'\n.*row 4: "):
        life.fit(write("time,failed,entry\nx,1,0\n5,1,0\n3,1,4\n7,1,0"))
