"""Every export is compiled or run, and its number compared with state enumeration."""

import ctypes
import io
import json
import re
import shutil
import subprocess
from xml.etree import ElementTree

import networkx as nx
import openpyxl
import pytest

from netrel import LimitError, Network, formula
from tests.oracle import AWKWARD_NAMES, bridge, enumerated, grid
from tests.symbolic.formula.test_formula import ageing

NAMES = [
    *AWKWARD_NAMES,
    "F",
    "x1",
    "v",
    "<r>a</r>",
    "电缆\n# coding: ascii",
    "]]>",
    "%s {0}",
    "Ș Ł",
    "q",
    "[a]",
]
BRIDGES = [NAMES[start : start + 5] for start in range(0, len(NAMES), 5)]


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def awkward():
    """Bridges in series, so its reliability is the product of theirs. Only some forms stay short."""
    net = Network(0, len(BRIDGES), name="50% */ \\ $ \n coding: ascii")
    for i, names in enumerate(BRIDGES):
        ends = [(i, names[0]), (names[0], i + 1), (i, names[1]), (names[1], i + 1), (names[0], names[1])]
        for name, pair, p in zip(names, ends, (0.9, 0.8, 0.85, 0.95, 0.7), strict=True):
            net.add_cable(name, *pair, reliability=p)
    return net


def extremes():
    """Formulas that underflow, overflow or cancel if they are evaluated as they stand."""
    pairs = Network(0, 120)
    for place in range(240):
        pairs.add_cable(f"c{place}", place // 2, place // 2 + 1, reliability=0.999)
    yield formula(pairs, "polynomial"), pairs, 0.999, (1 - 1e-6) ** 120

    bunch = Network(0, 1)
    for place in range(10):
        bunch.add_cable(f"c{place}", 0, 1, reliability=0.83)
    for form in ("expanded", "sums"):
        yield formula(bunch, form), bunch, None, 1 - 0.17**10

    steep = Network(0, 1)  # the first cable is sure to last, and the next three are sure to fail
    steep.add_cable("young", 0, 2, weibull={"shape": 300, "scale_years": 40})
    steep.add_cable("brief", 2, 1, weibull={"shape": 300, "scale_years": 0.01})
    steep.add_cable("old", 2, 1, weibull={"shape": 300, "scale_years": 4}, age_years=60)
    steep.add_cable("frail", 2, 1, failures_per_year=5000)
    steep.add_cable("spare", 2, 1, reliability=0.75)
    yield formula(steep, "time"), steep, 1.0, 0.75


def cases():
    """A formula, the network, the value of p or t, and the right answer."""
    yield formula(awkward(), "factored"), awkward(), None, float(enumerated(bridge())) ** len(BRIDGES)
    yield formula(awkward(), "time"), awkward(), 1.0, float(enumerated(bridge())) ** len(BRIDGES)
    yield formula(ageing(), "time"), ageing(), 1.0, float(enumerated(ageing()))
    for form, names in zip(("expanded", "sums"), BRIDGES[2:], strict=False):
        yield formula(bridge(names), form), bridge(names), None, float(enumerated(bridge()))
    yield formula(grid(3), "expanded"), grid(3), None, float(enumerated(grid(3)))
    for form in ("factored", "polynomial"):  # the known value for the 5×5 grid
        yield formula(grid(5), form), grid(5), 0.9 if form == "polynomial" else None, 0.975556589505
    yield from extremes()
    lone = Network.from_networkx(nx.path_graph(2), 0, 0)
    yield formula(lone, "factored"), lone.replace(reliability=0.5), None, 1


@pytest.fixture(scope="module")
def examples():
    return list(cases())


def chances(net, side=0):
    return {name: part.chances[side] for name, part in net.components.items()}


def test_an_alternating_sum_keeps_its_digits_in_code():
    net = Network(0, 1)
    for place in range(13):
        net.add_cable(f"c{place}", 0, 1, reliability=0.999)
    for form in ("expanded", "sums"):
        space = {}
        exec(formula(net, form).export("python"), space)
        assert space["reliability"](chances(net)) == pytest.approx(1, abs=1e-15)


def test_python_runs(examples):
    for result, net, variable, expected in examples:
        space = {}
        exec(result.export("python").encode(), space)
        assert space["reliability"](variable or chances(net)) == pytest.approx(expected, abs=1e-12)


def test_text_reads_back(examples):
    for result, net, variable, expected in examples:
        if result.form == "polynomial":
            continue
        known = {result.variable: variable} | ({} if variable else chances(net))
        for line in result.export("text").splitlines():
            if not line.startswith("#"):
                line = re.sub(r'"(\\.|[^"])*"|\b[A-Za-z_]\w*\b(?!\()|\^', _as_python, line)
                exec(line, {"known": known, "exp": lambda x: 2.718281828459045**x})
        assert known[result.to_dict()["name"]] == pytest.approx(expected, abs=1e-12)


def _as_python(match):
    token = match[0]
    name = json.loads(token) if token[0] == '"' else token
    return "**" if token == "^" else f"known[{name!r}]"


def test_mathml_is_well_formed_and_means_the_formula():
    for names in BRIDGES:
        net = bridge(names)
        known = chances(net)
        for form in ("expanded", "sums", "factored"):
            source = ""
            for row in ElementTree.fromstring(formula(net, form).export("mathml"))[0]:
                source += "\n" * len(row[0])
                for item in row.iter():
                    tag = item.tag.split("}")[1]
                    if tag == "mi":
                        source += re.sub(r".+", _as_python, item.text)
                    elif tag in ("mo", "mn"):
                        source += item.text.replace("⋅", "*").replace("−", "-")
            exec(source, {"known": known})
            assert known[formula(net, form).to_dict()["name"]] == pytest.approx(enumerated(net))


@needs("gcc")
def test_c_compiles_without_a_warning_and_runs(examples, tmp_path):
    for place, (result, net, variable, expected) in enumerate(examples):
        source, library = tmp_path / f"{place}.c", tmp_path / f"{place}.so"
        result.save(source)
        flags = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC"]
        subprocess.run(["gcc", *flags, source, "-o", library, "-lm"], check=True)
        loaded = ctypes.CDLL(str(library))
        loaded.reliability.restype = ctypes.c_double
        if variable:
            assert loaded.reliability(ctypes.c_double(variable)) == pytest.approx(expected, abs=1e-12)
            continue
        count = ctypes.c_int.in_dll(loaded, "component_count").value
        names = [name.decode() for name in (ctypes.c_char_p * count).in_dll(loaded, "component_names")]
        p, q = ((ctypes.c_double * count)(*map(chances(net, side).get, names)) for side in (0, 1))
        assert loaded.reliability(p) == pytest.approx(expected, abs=1e-12)
        if result.form == "factored":
            loaded.unreliability.restype = ctypes.c_double
            assert loaded.unreliability(q) == pytest.approx(1 - expected, abs=1e-12)


@needs("pdflatex")
def test_latex_compiles_and_stays_inside_the_margins(examples, tmp_path):
    for result, *_ in examples:
        result.save(tmp_path / "f.tex")
        command = ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "f.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
        assert done.returncode == 0, done.stdout
        assert not re.search("Overfull|Missing character", (tmp_path / "f.log").read_text(errors="replace"))


def workbook(result, **options):
    return openpyxl.load_workbook(io.BytesIO(result.export("excel")), **options)


def test_a_workbook_has_cached_values_and_its_names_stay_text(examples):
    for result, _, _, expected in examples:
        assert workbook(result, data_only=True)["Model"]["B1"].value == pytest.approx(expected, abs=1e-12)
    names = [row[0] for row in workbook(examples[0][0])["Model"].iter_rows(min_row=6)]
    assert {name.data_type for name in names} == {"s"}
    assert [name.value for name in names[: len(AWKWARD_NAMES)]] == AWKWARD_NAMES


def test_a_workbook_keeps_within_the_limits_of_excel(monkeypatch):
    result = formula(Network.from_networkx(nx.path_graph(1500), 0, 1499))
    assert max(len(row[1].value) for row in workbook(result)["Reliability"]) < 8192
    monkeypatch.setattr("netrel.symbolic.export.excel.MAX_ROWS", 1000)
    with pytest.raises(LimitError, match="python"):
        result.export("excel")


@needs("soffice")
def test_a_workbook_recomputes_when_it_is_edited(examples, tmp_path):
    edited = float(enumerated(bridge(reliabilities=(0.5, 0.8, 0.85, 0.95, 0.7))))
    lawless = formula(bridge(reliabilities=(None, 0.8, 0.85, 0.95, 0.7)), "factored")
    assert workbook(lawless, data_only=True)["Model"]["B1"].value == "#N/A"
    jobs = [(result, {}, {"B1": expected}) for result, _, _, expected in examples] + [
        (lawless, {}, {"B1": "#N/A", "B2": "#N/A"}),
        (lawless, {"B6": 0.5}, {"B1": edited, "B2": 1 - edited}),
        (formula(bridge(), "factored"), {"B6": 0.5}, {"B1": edited, "B2": 1 - edited}),
        (formula(bridge()), {"B6": None}, {"B1": "#N/A"}),
        (formula(bridge()), {"B6": 90}, {"B1": "#N/A"}),
        (formula(bridge(reliabilities=[0.999999999] * 5), "factored"), {}, {"B2": 2.000000002e-18}),
        (formula(ageing(), "time"), {"B6": 7}, {"B1": float(enumerated(ageing().replace(time_years=7)))}),
    ]
    for place, (result, edits, _) in enumerate(jobs):
        book = workbook(result)  # openpyxl drops the cached values
        for address, value in edits.items():
            book["Model"][address] = value
        book.save(tmp_path / f"{place}.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "out"]
    subprocess.run([*command, *tmp_path.glob("*.xlsx")], check=True, capture_output=True)
    for place, (_, _, expected) in enumerate(jobs):
        sheet = openpyxl.load_workbook(tmp_path / "out" / f"{place}.xlsx", data_only=True)["Model"]
        for address, value in expected.items():
            assert sheet[address].value == (
                value if value == "#N/A" else pytest.approx(value, rel=1e-11, abs=0)
            )
