import re

import pytest

from netrel import InputError, ModelWarning, load
from netrel.files.tables import read_table

CLEAN = "name,from,to,reliability,one_way\nA,007,Würzburg,0.9,true\nNA,7,Würzburg,0.85,false\n"
HEADER = "name,from,to,reliability\n"


@pytest.fixture
def register(tmp_path):
    def write(content):
        file = tmp_path / "register.csv"
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return file

    return write


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        ("\ufeff" + CLEAN).encode("utf-16-be"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").replace(".", ","),
        CLEAN.replace(",", ";"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace("0.9", '"0,9"').replace("0.85", '"0,85"'),
        "\n,,\n" + CLEAN.replace("\n", "\n\n , ,\n"),
        CLEAN.replace(",", " , ").replace("007", "007\u00a0"),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("name,from", '"Name", FROM').replace("one_way", "One-Way"),
        CLEAN.replace("true", "YES").replace("false", "0"),
    ],
    ids=lambda _: "",
)
def test_the_usual_ways_to_save_a_table_read_alike_and_names_stay_text(content, register):
    found = [
        (key, *part.ends, part.chances[0], part.one_way)
        for key, part in load(register(content)).components.items()
    ]
    assert found == [("A", "007", "Würzburg", 0.9, True), ("NA", "7", "Würzburg", 0.85, False)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.encode("cp1252"), "line 2: byte 0xfc is not UTF-8"),
        (CLEAN.encode("utf-16-le"), "UTF-16 without a byte-order mark"),
        (HEADER, "no rows"),
        ("Cables of the north district\n" + CLEAN, "row 1: no column 'name', 'from', 'to'"),
        (CLEAN.replace("one_way", "one_wya"), "row 1: unknown column 'one_wya'; did you mean 'one_way'?"),
        (CLEAN.replace("one_way", "risk"), "unknown column 'risk'; did you mean 'risks'?"),
        (CLEAN.replace("one_way", "length_m"), "did you mean 'length_km'?"),
        (CLEAN.replace("one_way", "Reliability"), "column 'Reliability' appears twice"),
        (CLEAN.replace("true", "maybe"), "row 2: column 'one_way': expected true or false"),
        (HEADER + "A,a,b,0,9", "row 2: '9' is under no column"),
        ("name,from,to,reliability,cost\nA,a,b,0,9,", "row 2: 6 cells, but the header has 5"),
        (HEADER + "\nA,a,b,1.5", "row 3: cable 'A': reliability must be between 0 and 1, not 1.5"),
        (HEADER + '"A\nA",a,b,1\nB,a,b,nan', "row 4: column 'reliability': expected a plain number"),
        (HEADER + "A,a,b,99%", "expected a plain number"),
        (HEADER + "A,a,b,0.9|", "expected a plain number"),
        (HEADER + "A,,b,1", "row 2: column 'from': the cell is empty"),
        (HEADER + "A,a,b,1\nA,b,c,1", "row 3: cable 'A': duplicate name"),
        (HEADER + 'A,"a,b,1\nB,b,c,1', "row 2: a quotation mark"),
        ("name,from,to,risks\nA,a,b,duct|", "row 2: cable 'A': unknown risk 'duct'"),
        ("name,from,to,weibull\nA,a,b,2", "give it in a type"),
        ("name;from;to;cost\nA;a;b;1.250", "'1.250' may be a decimal or thousands"),
        ("name;from;to;cost;reliability\nA;a;b;1.250;0,9", "'1.250' may be a decimal or thousands"),
        ('name,from,to,cost\nA,a,b,"1,250"', "'1,250' may be a decimal or thousands"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_what_is_wrong_or_ambiguous_is_refused_with_its_place(content, message, register):
    with pytest.raises(InputError, match=f"register.csv: .*{re.escape(message)}"):
        load(register(content))


@pytest.mark.parametrize("content", ["x,y\n1.250,1", "x;y\n1,250;0,5", "x\ty\n1.250\t0.5"])
def test_the_rest_of_the_table_settles_the_decimal_mark(content, register):
    assert read_table(register(content), {"x": "number", "y": "number"})[0].values["x"] == 1.25


def test_ignored_columns_are_named(register):
    with pytest.warns(ModelWarning, match="ignored column 'directed', 'owner'"):
        assert not load(register("name,from,to,directed,owner\nA,a,b,1,us")).components["A"].one_way


def test_a_node_typed_in_two_ways_gives_a_warning(register):
    with pytest.warns(ModelWarning, match="nodes 'Süd 2', 'süd2' look alike"):
        assert len(load(register(HEADER + "A,a,Süd 2,1\nB,süd2,b,1")).graph) == 4


def test_rows_that_end_early_give_a_warning(register):
    with pytest.warns(ModelWarning, match="row 3: fewer cells"):
        assert load(register(HEADER + "A,a,b,1\nB,a,b")).components["B"].law is None


def test_a_long_chain_loads_without_recursion(register):
    rows = "".join(f"c{i},{i},{i + 1},0.9\n" for i in range(5000))
    assert len(load(register(HEADER + rows), source=0, target=5000).components) == 5000
