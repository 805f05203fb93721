"""The columns that decide which cables there are, how they are wired and how old they are."""

import math

import pytest

import netrel
from netrel import InputError, ModelWarning, load
from netrel.network.internals import origin_of

pytestmark = pytest.mark.filterwarnings("error")


def chain(**columns):
    """A register of cables in a row, named c0, c1 and so on."""
    places = range(len(next(iter(columns.values()))))
    ends = {"from": [f"n{place}" for place in places], "to": [f"n{place + 1}" for place in places]}
    return {"name": [f"c{place}" for place in places]} | ends | columns


def stated(net, key):
    return [cable.given.get(key) for cable in net.cables.values()]


def reliability(table, **options):
    return netrel.analyze(load(table, source="a", target="c", **options)).reliability


TRIANGLE = {"from": ["a", "b", "a"], "to": ["b", "c", "c"]}


@pytest.mark.parametrize(
    ("words", "ends"),
    [
        (["closed", "Open", None], [None, "to", None]),
        (["NC", "NO", "NC"], [None, "to", None]),
        (["NO", "YES", "NO"], [None, "to", None]),
        (["no", "yes", "no"], [None, "to", None]),
        (["NO", "from", "to"], [None, "from", "to"]),
        (["no", None, "no"], [None, None, None]),
        (["N/O", None, None], ["to", None, None]),
        ([False, True, False], [None, "to", None]),
    ],
)
def test_the_other_values_decide_what_no_means(words, ends):
    assert stated(load(chain(open=words)), "open") == ends


@pytest.mark.parametrize("words", [["NO", None], ["NO", "open", "closed"]])
def test_a_no_that_nothing_explains_is_refused(words):
    with pytest.raises(InputError, match=r"row 1: .*whether 'NO' means normally open"):
        load(chain(open=words))


@pytest.mark.parametrize("cells", [[1, 1, 1, 0], [1, 1, 1]])
def test_ones_that_open_most_cables_are_doubted(cells):
    with pytest.warns(ModelWarning, match="most cables are read as normally open"):
        load(chain(open=cells))


def test_devices_are_read_and_every_unknown_one_is_named():
    assert stated(load(chain(to_device=["CB", "-", "none", "RMU"])), "to_device") == [
        "breaker",
        None,
        None,
        "switch",
    ]
    with pytest.raises(InputError, match=r"rows 1, 3: to_device: unknown device 'box'.*\n.*row 2: .*'pole'"):
        load(chain(to_device=["box", "pole", "box"]))


@pytest.mark.parametrize(
    ("status", "said"),
    [
        ([1, 1, 0], "out of service"),
        (["In service", None, "Out of Service"], "out of service"),
        (["in Betrieb", "in Betrieb", "außer Betrieb"], "out of service"),
        (["active", "active", "Planned"], "only planned"),
        (["existing", "existing", "decommissioned"], "has been removed"),
    ],
)
def test_a_cable_that_is_not_in_service_carries_nothing(status, said):
    with pytest.warns(ModelWarning, match=f"row 3: .*{said}"):
        assert reliability(TRIANGLE | {"status": status}, reliability=0.8) == pytest.approx(0.64)


@pytest.mark.parametrize("status", [["good", "fair", "good"], [0, 1, 2], ["A", "I", "N"]])
def test_a_status_that_is_not_understood_is_named_and_changes_nothing(status):
    with pytest.warns(ModelWarning, match="is not understood"):
        assert reliability(TRIANGLE | {"status": status}, reliability=0.8) == pytest.approx(1 - 0.36 * 0.2)


def test_a_status_may_be_the_state_of_a_switch():
    assert stated(load(chain(status=["closed", "open", "closed"])), "open") == [None, "to", None]
    assert stated(load(chain(status=["NC", "NO", "NC"])), "open") == [None, "to", None]


@pytest.mark.parametrize("names", [{}, {"name": ["K", "K (2)"]}])
def test_parallel_circuits_are_cables_of_their_own(names):
    table = names | {"from": ["a", "b"], "to": ["b", "c"], "parallel": [3, None]}
    with pytest.warns(ModelWarning, match="row 1: each parallel circuit"):
        assert reliability(table, reliability=0.8) == pytest.approx((1 - 0.2**3) * 0.8)


@pytest.mark.parametrize("count", [0, 1.5, "L12", 10**9])
def test_what_is_no_count_of_circuits_is_said_not_to_be_read(count):
    with pytest.warns(ModelWarning, match="no count from 1 to 100"):
        assert len(load(chain(parallel=[2, count])).cables) == 2


def test_a_column_of_directed_and_undirected_gives_directions():
    table = {
        "Source": ["a", "c", "c"],
        "Target": ["b", "b", "a"],
        "Type": ["Directed", "Directed", "Undirected"],
    }
    assert reliability(table, reliability=0.8) == pytest.approx(0.8)


def test_cables_listed_from_both_ends_are_doubted_unless_they_are_one_way():
    table = {"from": ["a", "b", "b", "c"], "to": ["b", "c", "a", "b"]}
    with pytest.warns(ModelWarning, match="listed in both directions"):
        load(table)
    load(table | {"one_way": [True] * 4})
    load({key: values[:3] for key, values in table.items()})


def test_routes_with_no_definition_never_fail():
    table = TRIANGLE | {"name": ["A", "B", "C"], "risks": ["duct|A", None, "duct"]}
    table |= {"failures_per_year": [0.1] * 3, "repair_hours": [5] * 3}
    with pytest.warns(ModelWarning, match="'duct', 'route A' counts as never failing"):
        net = load(table, source="a", target="c")
    p = math.exp(-0.1)
    assert netrel.analyze(net).reliability == pytest.approx(1 - (1 - p * p) * (1 - p))
    del table["risks"]
    without = load(table, source="a", target="c")
    assert netrel.availability(net).unavailability == pytest.approx(
        netrel.availability(without).unavailability
    )


def test_a_route_is_unknown_once_any_risk_is_defined(tmp_path):
    (tmp_path / "r.csv").write_text("name,from,to,risks\nA,a,b,duct|")
    (tmp_path / "m.toml").write_text('cables = "r.csv"\n[[risk]]\nname = "bridge"\nreliability = 0.9')
    with pytest.raises(InputError, match="row 2: cable 'A': unknown risk 'duct'"):
        load(tmp_path / "m.toml")


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("as_of", "age", "removed"), [(2025, 10, 1), (2015, 0, 1), (2010, 40, 0)])
def test_a_renewed_cable_is_the_one_of_its_date(as_of, age, removed, order):
    cable = {"name": "A", "from": "a", "to": "b", "length_km": 2}
    rows = [cable | {"year_laid": 1970, "year_removed": 2015}, cable | {"year_laid": 2015}]
    with pytest.warns(ModelWarning, match="left out"):
        net = load(rows[::order], as_of=as_of)
    assert stated(net, "age_years") == [age]
    assert origin_of(net).as_of == as_of
    assert list(origin_of(net).removed) == [("A", None, 2, 1970, 2015)][:removed]


def test_an_unknown_age_is_the_median_of_its_type_where_the_law_ages(tmp_path):
    law = "weibull = {shape = 2, scale_years = 50}"
    (tmp_path / "r.csv").write_text(
        "name,from,to,type,year_laid\nA,a,b,old,1960\nB,a,b,old,1970\nC,a,b,old,2010\nD,a,b,old,\n"
        "E,a,b,rare,\nF,a,b,flat,\nG,a,b,flat,2020"
    )
    (tmp_path / "m.toml").write_text(
        f'cables = "r.csv"\nas_of = 2020\n[type.old]\n{law}\n[type.rare]\n{law}\n[type.flat]\n'
        'failures_per_year = 1\n[[cable]]\nname = "new"\nfrom = "a"\nto = "b"\ntype = "old"'
    )
    with pytest.warns(
        ModelWarning, match="50 years for 'D'.*type 'old'; 30 years for 'E'.*all dated"
    ) as heard:
        net = load(tmp_path / "m.toml")
    assert len(heard) == 1
    assert stated(net, "age_years") == [60, 50, 10, 50, 30, None, 0, None]
    assert net.cables["D"].chances[0] == pytest.approx(math.exp(1 - (51 / 50) ** 2))


def test_a_line_in_well_known_text_is_the_geometry():
    texts = ["LINESTRING (1 2, 3 4)", "MULTILINESTRING ((0 0, 1 1), (1 1, 2 0))", "POINT (1 2)"]
    with pytest.warns(ModelWarning, match="row 3: the geometry is left out"):
        net = load(chain(geometry=texts))
    assert stated(net, "geometry") == [[[1, 2], [3, 4]], [[0, 0], [1, 1], [2, 0]], None]


@pytest.mark.parametrize(
    ("law", "shape", "life"), [("weibull", "shape", "scale"), ("lognormal", "sigma", "median")]
)
def test_the_parameters_of_a_law_are_converted_from_their_units(law, shape, life):
    columns = {f"{law} {shape}": [2], f"{law} {life} (h)": [87_600], f"{law} reference (m)": [500]}
    net = load(chain(length_km=[1], age_years=[5], **columns))
    assert stated(net, law) == [{shape: 2, f"{life}_years": 10, "reference_km": 0.5}]


def test_a_scale_with_no_unit_needs_a_hint():
    table = chain(age_years=[5], **{"Weibull shape": [2], "Weibull scale": [40]})
    with pytest.raises(InputError, match="Weibull scale"):
        load(table)
    net = load(netrel.Table(table, columns={"weibull_scale_years": "Weibull scale"}))
    assert stated(net, "weibull") == [{"shape": 2, "scale_years": 40}]
