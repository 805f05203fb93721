import datetime
import re

import pytest

from netrel import InputError, ModelWarning, Table, load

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
        CLEAN.encode("utf-16-le"),
        "Cables of the north district\n\n" + CLEAN.replace("from,to", "Source,Target"),
        CLEAN.replace("0.9", "90 %").replace("0.85", "85%"),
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
    with pytest.warns(ModelWarning, match="nodes '007', '7' look alike"):
        net = load(register(content))
    found = [(key, *part.ends, part.chances[0], part.one_way) for key, part in net.components.items()]
    assert found == [("A", "007", "Würzburg", 0.9, True), ("NA", "7", "Würzburg", 0.85, False)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HEADER, "no rows"),
        ("Cables of the north district\nname,frm,to\nA,a,b", "row 2: unknown column 'frm'"),
        (CLEAN.replace("one_way", "one_wya"), "row 1: unknown column 'one_wya'; did you mean 'one_way'?"),
        (CLEAN.replace("one_way", "Reliability"), "column 'Reliability' appears twice"),
        (CLEAN.replace("true", "maybe"), "row 2: column 'one_way': expected true or false"),
        (HEADER + "A,a,b,0,9", "row 2: '9' is under no column"),
        ("name,from,to,reliability,cost\nA,a,b,0,9,", "row 2: 6 cells, but the header has 5"),
        (HEADER + "\nA,a,b,1.5", "row 3: column 'reliability': must be between 0 and 1, not 1.5"),
        (HEADER + '"A\nA",a,b,1\nB,a,b,nan', "row 4: column 'reliability': expected a number"),
        (HEADER + 'A,",b,1\nB,",c,1', "seems to hold whole rows"),
        (HEADER + ",a,b,1\nB,a,b,1", "row 2: the cable has no name"),
        (HEADER + "A,a,b,0.9|", "expected a number"),
        (HEADER + "A,,b,1", "row 2: column 'from': the cell is empty"),
        (HEADER + "A,a,b,1\nA,b,c,1", "row 3: cable 'A': duplicate name"),
        (HEADER + 'A,"a,b,1\nB,b,c,1', "row 2: a quotation mark"),
        ("name,from,to,weibull\nA,a,b,2", "give it in a type"),
        ("name;from;to;cost\nA;a;b;1.250", "'1.250' may be a decimal or thousands"),
        ('name,from,to,cost\nA,a,b,"1,250"', "'1,250' may be a decimal or thousands"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_what_is_wrong_or_ambiguous_is_refused_with_its_place(content, message, register):
    with pytest.raises(InputError, match=f"register.csv: .*{re.escape(message)}"):
        load(register(content))


@pytest.mark.parametrize("row", ["a,b,1.250,1", "a;b;1,250;0,5", "a\tb\t1.250\t0.5"])
def test_the_rest_of_the_table_settles_the_decimal_mark(row, register):
    header = row[1].join(["from", "to", "length_km", "cost"])
    assert load(register(f"{header}\n{row}")).components["a-b"].service.length_km == 1.25


def test_ignored_columns_are_named(register):
    with pytest.warns(ModelWarning, match="column 'direction' is not used|ignored column 'owner'"):
        assert not load(register("name,from,to,direction,owner\nA,a,b,1,us")).components["A"].one_way


def test_a_node_typed_in_two_ways_gives_a_warning(register):
    with pytest.warns(ModelWarning, match="nodes 'Süd 2', 'süd2' look alike"):
        assert len(load(register(HEADER + "A,a,Süd 2,1\nB,süd2,b,1")).graph) == 4


def test_rows_that_end_early_give_a_warning(register):
    with pytest.warns(ModelWarning, match="row 3: fewer cells"):
        assert load(register(HEADER + "A,a,b,1\nB,a,b")).components["B"].law is None


def test_a_long_chain_loads_without_recursion(register):
    rows = "".join(f"c{i},{i},{i + 1},0.9\n" for i in range(5000))
    assert len(load(register(HEADER + rows), source=0, target=5000).components) == 5000


def test_faults_of_cells_and_of_cables_come_together(register):
    with pytest.raises(InputError, match=r"row 2: .*\n.*row 4: .*duplicate.*\n.*row 5: "):
        load(register(HEADER + "A,a,b,x\nB,a,b,1\nB,a,b,1\nC,,b,1"))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("laid", "as_of", "age"),
    [(1990, 2025, 35), (1990, "2025-12-31", 35), ("1.7.1990", 2025, 35), ("1990-01-01", "2.7.2024", 34.5)],
)
def test_the_year_laid_gives_the_age(laid, as_of, age):
    net = load([{"from": "a", "to": "b", "Year laid": laid}], as_of=as_of)
    assert net.components["a-b"].service.age_years == pytest.approx(age, abs=1e-9)


def test_ages_count_to_today_aloud_and_never_below_zero():
    rows = [{"from": "a", "to": "b", "year_laid": datetime.date.today().year - 20}]
    with pytest.warns(ModelWarning, match="ages count to today"):
        assert load(rows).components["a-b"].service.age_years == 20
    with pytest.raises(InputError, match="row 1: year_laid is later"):
        load(rows, as_of=1990)


def test_a_removed_cable_is_left_out_and_a_missing_age_is_named():
    law = {"from": "a", "to": "b", "weibull_shape": 2, "weibull_scale_years": 50}
    rows = [law | {"name": "A", "year_laid": 1970, "year_removed": 2020}, law | {"name": "A"}]
    with pytest.warns(ModelWarning, match="cable 'A': no age"):
        assert load(rows, as_of=2020).components["A"].service.age_years == 0


@pytest.mark.filterwarnings("error")
def test_a_model_names_its_register_hints_and_types(register, tmp_path):
    register("Start;Ziel;Typ;Baujahr;Strecke\na;b;PE;2000;2.500")
    (tmp_path / "types.toml").write_text("[type.PE]\nfailures_per_100km_year = 4")
    (model := tmp_path / "m.toml").write_text(
        'as_of = 2020\ntypes = "types.toml"\n[cables]\nfile = "register.csv"\ndecimal = "comma"\n'
        'columns = { to = "Ziel", length_m = "Strecke" }\n[type.PE]\nrepair_hours = 9'
    )
    expected = dict(type="PE", failures_per_100km_year=4, repair_hours=9, length_km=2.5, age_years=20)
    assert load(model).components["a-b"].properties == expected
    assert load(Table(model, decimal="point"), as_of=2021).components["a-b"].service == (21, 0.0025)
    with pytest.raises(InputError, match="no sheet 'Cables'"):
        load(Table(model, sheet="Cables"))
    model.write_text(model.read_text() + "\nfailures_per_100km_year = 5")
    with pytest.raises(InputError, match=r"given in .*types\.toml too"):
        load(model)


def test_a_bare_register_may_describe_its_cables_by_type(register):
    with pytest.warns(ModelWarning, match="no types are defined"):
        assert load(register("from,to,type,reliability\na,b,NA2XS2Y,0.9")).components["a-b"].chances[0] == 0.9
