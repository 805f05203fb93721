"""The lognormal law and the hazard rates against 60-digit arithmetic, and the law in files and formulas."""

import ctypes
import itertools
import math
import subprocess
from xml.etree import ElementTree

import mpmath
import openpyxl
import pytest
import sympy

import netrel
from netrel.laws.scalar import Exponential, Lognormal, Service, Weibull
from tests.symbolic.export.test_export import needs


def cumulative(age, sigma):
    z = mpmath.log(age / 40) / sigma / mpmath.sqrt(2)
    return -mpmath.log(mpmath.erfc(z) / 2) if z > 0 else -mpmath.log1p(-mpmath.erfc(-z) / 2)


@pytest.mark.parametrize("sigma", [0.02, 0.3, 1, 5])
def test_both_tails_keep_their_digits_at_any_age(sigma):
    law = Lognormal(40, sigma, reference_km=100)
    for age, years in itertools.product([0, 1e-6, 1, 30, 40, 41, 100, 1e4], [1e-12, 1e-3, 0.4, 1, 35, 500]):
        with mpmath.workdps(60):
            gained = (cumulative(mpmath.mpf(age) + years, sigma) - cumulative(mpmath.mpf(age), sigma)) / 40
            expected = float(mpmath.exp(-gained)), float(-mpmath.expm1(-gained))
        assert law.chances(years, Service(age, 2.5)) == pytest.approx(expected, rel=1e-11, abs=1e-300)


@pytest.mark.parametrize(
    "law", [Exponential(0.2), Weibull(1.6, 20), Weibull(0.7, 9, 4), Lognormal(40, 0.5), Lognormal(2, 0.05)]
)
def test_the_hazard_is_the_slope_of_the_cumulative_hazard(law):
    for age in (1, 5, 40, 300):
        assert law.hazard(age) == pytest.approx(law.hazard_gained(age, 1e-11) / 1e-11, rel=1e-7, abs=0)


def test_the_hazard_of_a_new_component_is_its_limit():
    laws = [Weibull(0.5, 4), Weibull(1, 4), Weibull(2, 4), Lognormal(4, 1)]
    assert [law.hazard(0) for law in laws] == [math.inf, 0.25, 0, 0]


def test_extreme_parameters_still_give_probabilities():
    for median, sigma, age, years in itertools.product([1e-300, 1, 1e300], repeat=4):
        p, q = Lognormal(median, sigma).chances(years, Service(age))
        assert 0 <= p <= 1 and p + q == pytest.approx(1)


def test_a_register_and_a_saved_model_hold_the_law(tmp_path):
    (tmp_path / "r.csv").write_text("name,from,to,lognormal_median_years,lognormal_sigma\nA,a,b,40,0.5")
    netrel.save(netrel.load(tmp_path / "r.csv", source="a", target="b", time_years=40), tmp_path / "m.toml")
    assert netrel.analyze(netrel.load(tmp_path / "m.toml")).reliability == pytest.approx(0.5)


def cables():
    """New and old, whole and short; the last ones live on where erfc underflows."""
    for sigma, age, km in [(0.5, 0, 100), (0.5, 30, 2.5), (0.02, 0, 0.1), (0.02, 50, 0.1), (0.02, 100, 0.1)]:
        net = netrel.Network("a", "b")
        law = {"median_years": 40, "sigma": sigma, "reference_km": 100}
        net.add_cable("log", "a", "b", lognormal=law, age_years=age, length_km=km)
        yield (
            netrel.formula(net, "time"),
            lambda t, net=net: net.replace(time_years=t).components["log"].chances[0],
        )


TIMES = [0, 1, 25, 100]


def test_python_text_and_sympy_give_r_of_t():
    for result, expected in cables():
        space = {}
        exec(result.export("python"), space)
        ElementTree.fromstring(result.export("mathml"))
        text = result.export("text").replace("log =", "A =").replace("= log\n", "= A\n").replace("^", "**")
        for t in TIMES:
            known, symbols = space | {"t": t}, {sympy.Symbol("t"): sympy.Float(t)}
            exec(text, known)
            for symbol, expression in result.definitions.items():
                symbols[symbol] = expression.xreplace(symbols)
            values = [space["reliability"](t), known["F"], float(result.expression.xreplace(symbols).evalf())]
            assert values == pytest.approx([expected(t)] * 3, rel=1e-10)


@needs("gcc")
def test_c_gives_r_of_t(tmp_path):
    for place, (result, expected) in enumerate(cables()):
        result.save(tmp_path / "f.c")
        flags = ["-std=c99", "-Wall", "-Werror", "-shared", "-fPIC"]
        subprocess.run(["gcc", *flags, "f.c", "-o", f"{place}.so", "-lm"], cwd=tmp_path, check=True)
        function = ctypes.CDLL(str(tmp_path / f"{place}.so")).reliability
        function.restype, function.argtypes = ctypes.c_double, [ctypes.c_double]
        assert list(map(function, TIMES)) == pytest.approx(list(map(expected, TIMES)), rel=1e-10)


@needs("pdflatex")
def test_latex_compiles(tmp_path):
    list(cables())[-1][0].save(tmp_path / "f.tex")
    command = ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "f.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0


@needs("soffice")
def test_a_workbook_gives_r_of_t(tmp_path):
    jobs = [(*cable, t) for cable in cables() for t in (0, 100)]
    for place, (result, _, t) in enumerate(jobs):
        result.save(path := tmp_path / f"{place}.xlsx")
        book = openpyxl.load_workbook(path)
        book["Model"]["B6"] = t
        book.save(path)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "out"]
    subprocess.run([*command, *tmp_path.glob("*.xlsx")], check=True, capture_output=True)
    for place, (_, expected, t) in enumerate(jobs):
        sheet = openpyxl.load_workbook(tmp_path / "out" / f"{place}.xlsx", data_only=True)["Model"]
        assert sheet["B1"].value == pytest.approx(expected(t), rel=1e-10)
