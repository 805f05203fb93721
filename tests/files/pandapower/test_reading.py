import json
import random
import subprocess
import sys

import pytest

from netrel import InputError, load
from netrel.analysis.supply.study import study_of
from netrel.network.internals import origin_of
from netrel.network.places import is_geographic

pp = pytest.importorskip("pandapower")
pytestmark = pytest.mark.filterwarnings("ignore")

RATES = {"failures_per_100km_year": 100, "repair_hours": 10}
CABLE, TRAFO, TRAFO3W = "NA2XS2Y 1x185 RM/25 12/20 kV", "25 MVA 110/20 kV", "63/25/38 MVA 110/20/10 kV"


@pytest.fixture(params=["object", "file"])
def read(request, tmp_path):
    def loaded(net, **options):
        if request.param == "object":
            return load(net, **options)
        pp.to_json(net, str(tmp_path / "net.json"))
        return load(tmp_path / "net.json", **options)

    return loaded


def feeder():
    """HV, a transformer, then A - B - C with a breaker at A. B and C have one load each."""
    net = pp.create_empty_network()
    pp.create_buses(net, 4, 20, index=[3, 10, 20, 70], name=["HV", "A", "B", "C"])
    pp.create_ext_grid(net, 3)
    pp.create_transformer(net, 3, 10, TRAFO, name="T")
    pp.create_line(net, 10, 20, 1, CABLE, name="AB", index=5)
    pp.create_line(net, 20, 70, 2, CABLE, name="BC", index=9)
    pp.create_switch(net, 10, 5, "l", type="CB")
    pp.create_switch(net, 20, 9, "l", type="LBS")
    pp.create_load(net, 20, 2, scaling=0.5)
    pp.create_load(net, 70, 3)
    return net


def said(model):
    return "\n".join(origin_of(model).warnings)


def rates(model):
    return dict(zip(model.components, study_of(model).rates.tolist(), strict=True))


def supplied(model):
    return {node for node, on in zip(model.nodes, study_of(model).interruptions.supplied, strict=False) if on}


def test_a_feeder_has_the_indices_worked_by_hand(read):
    model = read(feeder(), **RATES)
    study = study_of(model)
    assert model.sources == ("HV",)
    assert study.value("saifi") == pytest.approx(3)
    assert study.value("saidi") == pytest.approx(((10 + 2 * 1) + (10 + 2 * 10)) / 2)
    assert study.value("ens") == pytest.approx(12 * 1 + 30 * 3)
    assert "1 transformer will never fail" in said(model)


def test_types_give_laws_by_standard_type_and_then_by_kind(read):
    net = feeder()
    net.line.loc[9, ["std_type", "type"]] = None, "ol"
    pp.create_switch(net, 70, pp.create_bus(net, 20), "b", name="S")
    types = [
        {"type": name, "failures_per_year": rate}
        for name, rate in {CABLE: 1, "cs": 2, "ol": 3, "transformer": 4}.items()
    ]
    model = read(net, types=types, **RATES)
    assert rates(model) == {"AB": 1, "BC": 3, "T": 4, "S": 0}
    assert "1 coupler will never fail" in said(model)
    assert rates(read(net, types=[{"type": TRAFO, "failures_per_year": 7}], **RATES))["T"] == 7


def test_a_log_fits_the_lines_and_leaves_the_transformers(read):
    net = feeder()
    pp.create_switch(net, 70, pp.create_bus(net, 20), "b", name="S")
    log = [{"year": year, "cable": "BC", "repair_hours": 5} for year in (2020, 2021, 2021)]
    model = read(net, failures=log)
    assert rates(model) == pytest.approx({"AB": 0.5, "BC": 1, "T": 0, "S": 0})
    assert model.cables["T"].properties["length_km"] == 0


def test_extra_columns_are_matched_by_their_headers(read):
    net = feeder()
    net.line["Failure rate (1/km/a)"], net.line["MTTR (days)"] = [0.5, None], [1, 2]
    net.line["Year laid"] = [1990, 2000]
    pp.create_load(net, 20, 0.25)
    net.load["Number of customers"] = [40, 7, None]
    net.bus["Customers"] = [None, None, None, 99]
    net.switch["device"] = [None, "motorised switch"]
    model = read(net, as_of=2020, **RATES)
    assert rates(model) == pytest.approx({"AB": 0.5, "BC": 2, "T": 0})
    line = model.cables["BC"].properties
    assert (line["repair_hours"], line["age_years"], line["from_device"]) == (48, 20, "remote switch")
    assert [model.nodes[bus].properties["customers"] for bus in "BC"] == [41, 99]
    assert model.nodes["B"].properties["load_mw"] == 1.25


def test_a_transformer_may_have_a_rate_of_its_own(read):
    net = feeder()
    net.trafo["failures_per_year"] = 0.02
    model = read(net, **RATES)
    assert rates(model)["T"] == 0.02
    assert "never fail" not in said(model)


def test_a_column_of_dates_gives_ages(read):
    net = feeder()
    net.line["installed"] = pytest.importorskip("pandas").to_datetime(["2000-07-01", None])
    assert read(net, as_of="2020-07-01").cables["AB"].properties["age_years"] == pytest.approx(20, abs=0.01)


def test_missing_and_repeated_names_stay_apart(read):
    net = feeder()
    net.bus["name"], net.line["name"] = [None, "X", "X", "bus 3"], ["T", "50%25"]
    model = read(net)
    assert list(model.nodes) == ["bus 3 (2)", "X (bus 10)", "X (bus 20)", "bus 3"]
    assert list(model.cables) == ["T (line 5)", "50%25", "T (trafo 0)"]


def test_each_parallel_circuit_has_the_switches(read):
    net = feeder()
    net.line.loc[5, "parallel"] = 2
    pp.create_switch(net, 20, 5, "l", type="DS")
    pp.create_switch(net, 20, 5, "l", type="CB")
    model = read(net, **RATES)
    assert rates(model) == {"AB (circuit 1)": 1, "AB (circuit 2)": 1, "BC": 2, "T": 0}
    assert study_of(model).value("saifi") == pytest.approx(2)  # only BC interrupts anyone


def test_a_line_open_at_both_ends_interrupts_nobody_and_serves_as_a_tie(read):
    net = feeder()
    tie = pp.create_line(net, 10, 70, 50, CABLE, name="tie")
    for bus in (10, 70):
        pp.create_switch(net, bus, tie, "l", closed=False)
    study = study_of(read(net, **RATES))
    assert study.value("saifi") == pytest.approx(3)
    assert study.value("saidi") == pytest.approx(((10 + 2 * 1) + (1 + 2 * 10)) / 2)


def test_a_three_winding_transformer_fails_as_a_whole(read):
    net = pp.create_empty_network()
    buses = pp.create_buses(net, 3, 20, name=["HV", "MV", "LV"])
    pp.create_ext_grid(net, 0)
    pp.create_transformer3w(net, *buses, TRAFO3W, name="T")
    pp.create_switch(net, 0, 0, "t3", type="CB")
    pp.create_switch(net, 2, 0, "t3", closed=False)
    pp.create_load(net, 1, 1)
    model = read(net, types=[{"type": "transformer", "failures_per_year": 0.1, "repair_hours": 50}])
    assert supplied(model) == {"HV", "MV", "T"}
    assert study_of(model).value("saidi") == pytest.approx(5)


def test_a_net_with_no_switches_gets_the_usual_ones(read):
    net = feeder()
    net.switch = net.switch.iloc[:0]
    model = read(net, **RATES)
    assert study_of(model).grid.devices_assumed
    assert "no switches" in said(model)


def test_a_generator_does_not_supply_a_load_that_is_cut_off(read):
    net = feeder()
    net.line.loc[9, "in_service"] = False
    pp.create_sgen(net, 70, 5)
    with pytest.raises(InputError, match=r"'C'.*no supply"):
        study_of(read(net, **RATES))
    net.bus.loc[70, "in_service"] = False
    model = read(net, **RATES)
    assert study_of(model).customers.sum() == 1
    assert "'load 1': left out" in said(model)


def random_net(seed):
    rng, net = random.Random(seed), pp.create_empty_network()
    buses = list(range(0, 36, 3))
    pp.create_buses(net, 12, 20, index=buses, in_service=[rng.random() < 0.9 or not bus for bus in buses])
    pp.create_ext_grid(net, 0)
    pp.create_ext_grid(net, 3, in_service=rng.random() < 0.5)
    for kind in rng.choices(["l", "t", "t3", "b"], [5, 1, 1, 2], k=14):
        ends, in_service = rng.sample(buses, 3 if kind == "t3" else 2), rng.random() < 0.9
        if kind == "b":
            pp.create_switch(net, *ends, "b", closed=rng.random() < 0.7)
            continue
        if kind == "l":
            index = pp.create_line(net, *ends, 1, CABLE, in_service=in_service, parallel=rng.randint(1, 2))
        elif kind == "t":
            index = pp.create_transformer(net, *ends, TRAFO, in_service=in_service)
        else:
            index = pp.create_transformer3w(net, *ends, TRAFO3W, in_service=in_service)
        for bus in rng.choices(ends, k=rng.randint(0, 3)):
            pp.create_switch(net, bus, index, kind, closed=rng.random() < 0.7)
    return net


@pytest.mark.parametrize("seed", range(10))
def test_the_same_buses_are_supplied_as_in_pandapower(seed):
    from pandapower.topology import unsupplied_buses

    net = random_net(seed)
    live = set(net.bus.index[net.bus.in_service]) - unsupplied_buses(net)
    found = {node for node in supplied(load(net, **RATES)) if node.startswith("bus")}
    assert found == {f"bus {index}" for index in live}


def test_coordinates_are_geographic_if_the_lengths_agree(read):
    net = feeder()
    for bus, north in zip(net.bus.index, (48, 48, 48.008, 48.024), strict=True):
        net.bus.loc[bus, "geo"] = json.dumps({"type": "Point", "coordinates": [8, north]})
    net.line.loc[5, "geo"] = json.dumps({"type": "LineString", "coordinates": [[8, 48], [8, 48.008]]})
    model = read(net)
    assert list(model.nodes["C"].properties["position"]) == [8, 48.024]
    assert len(model.cables["AB"].properties["geometry"]) == 2
    assert is_geographic(model)


OLD = {
    "bus": {"name": {"0": "A", "4": "B"}, "in_service": {"0": True, "4": True}},
    "bus_geodata": {"x": {"4": 1.0}, "y": {"4": 2.0}},
    "line": {"from_bus": {"2": 0}, "to_bus": {"2": 4.0}, "length_km": {"2": 3}},
    "line_geodata": {"coords": {"2": [[0, 0], [1, 2]]}},
    "load": {"bus": {"0": 4}, "p_kw": {"0": 500}},
    "ext_grid": {"bus": {"0": 0}},
}


def wrapped(content, name="DataFrame", module="pandas.core.frame"):
    return {"_module": module, "_class": name, "_object": json.dumps(content)}


def written(tmp_path, content):
    (tmp_path / "old.json").write_text(json.dumps(content))
    return tmp_path / "old.json"


FRAMES = {table: wrapped(content) for table, content in OLD.items()}


@pytest.mark.parametrize("content", [OLD, FRAMES, wrapped(FRAMES, "pandapowerNet", "pandapower.auxiliary")])
def test_older_layouts_are_read(tmp_path, content):
    model = load(written(tmp_path, content))
    bus, line = model.nodes["B"].properties, model.cables["line 2"].properties
    assert (bus["load_mw"], list(bus["position"]), len(line["geometry"])) == (0.5, [1, 2], 2)


def test_nothing_that_a_file_names_is_imported(tmp_path):
    (tmp_path / "named.py").write_text("")
    tables = {table: wrapped(content, "Frame", "named") for table, content in OLD.items()}
    file = written(tmp_path, tables | {"controller": wrapped({}, "Controller", "named")})
    code = (
        f"import sys, netrel; sys.path.append({str(tmp_path)!r}); netrel.load({str(file)!r});"
        "assert not {'named', 'pandapower', 'pandas'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-W", "ignore", "-c", code], check=True)


@pytest.mark.parametrize(
    ("table", "row", "message"),
    [
        ("line", {"from_bus": 0, "to_bus": 9}, "line 1: to_bus is 9, and no bus"),
        ("line", {"from_bus": 0}, "line 1: to_bus is missing"),
        ("line", {"from_bus": 0, "to_bus": 4, "length_km": -1}, "line 1: length_km"),
        ("line", {"from_bus": 0, "to_bus": 4, "parallel": 10**9}, "line 1: parallel"),
        ("load", {"bus": 4, "customers": "many"}, "load 1: customers must be a number"),
        ("load", {"bus": 4, "p_mw": "much"}, "load 1: p_mw"),
        ("switch", {"bus": 4, "element": 3, "et": "l"}, "switch 1: element is 3, and no line"),
        ("switch", {"bus": 4, "element": 2, "et": "x"}, "switch 1: et must be"),
        ("switch", {"bus": 4, "element": 2, "et": "l", "closed": "ajar"}, "switch 1: closed"),
    ],
)
def test_an_error_names_the_element_and_the_column(tmp_path, table, row, message):
    file = written(tmp_path, OLD | {table: {column: {"1": value} for column, value in row.items()}})
    with pytest.raises(InputError, match=f"old.json.*{message}"):
        load(file)


@pytest.mark.parametrize("table", ["bus", "bus_geodata", "line", "line_geodata", "load", "switch"])
@pytest.mark.parametrize("spoilt", [7, "net.json", [1], {"data": [[1]]}, {"x": {"a": 1}}, {"_object": None}])
def test_a_spoilt_table_is_bad_input(tmp_path, table, spoilt):
    with pytest.raises(InputError, match=f"table '{table}'"):
        load(written(tmp_path, wrapped(OLD | {table: spoilt}, "pandapowerNet")))
