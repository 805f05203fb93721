"""Fitted laws in a network: `law=`, `uncertainty` and the printed block."""

import tomllib
from types import SimpleNamespace

import numpy as np
import pytest

import netrel
from netrel import InputError, Network
from netrel.storage.toml_blocks import type_block
from tests.oracle import AWKWARD_NAMES

WEIBULL = {"weibull": {"shape": 2, "scale_years": 30, "location_years": 0}}
PATHS = ["weibull.shape", "weibull.scale_years"]


def uncertain(matrix=((0.04, -0.01), (-0.01, 0.09)), paths=PATHS):
    return {"uncertainty": {"parameters": paths, "log_covariance": [list(row) for row in matrix]}}


LAW = WEIBULL | uncertain()


def cable(**properties):
    net = Network("a", "b")
    net.add_type("old", law=LAW)
    net.add_cable("A", "a", "b", **properties)
    return net.components["A"]


def test_a_result_its_law_and_the_keys_themselves_are_the_same(tmp_path):
    assert cable(law=SimpleNamespace(law=LAW)) == cable(law=LAW) == cable(**LAW)
    net = Network("a", "b")
    net.add_type("old", law=LAW)
    net.add_node("a", law=LAW)
    net.add_risk("trench", law=LAW)
    net.add_cable("A", "a", "b", modes={"wear": {"law": LAW}}, risks="trench")
    net.add_cable("B", "a", "b", reliability=[{"law": LAW}, {"type": "old"}])
    netrel.save(net, tmp_path / "m.toml")
    assert "law" not in (tmp_path / "m.toml").read_text()
    assert netrel.load(tmp_path / "m.toml").components == net.components
    assert Network.from_networkx(net.graph).components["A"].chances == pytest.approx(
        net.components["A"].chances
    )


def test_an_own_law_drops_the_uncertainty_of_its_type():
    assert cable(type="old").properties["uncertainty"] == LAW["uncertainty"]
    assert "uncertainty" not in cable(type="old", **WEIBULL).properties


@pytest.mark.parametrize("key", ["failures_per_year", "failures_per_100km_year", "unreliability"])
def test_a_law_that_is_one_number_can_be_uncertain(key):
    assert cable(**{key: 0.1}, length_km=1, **uncertain([[1]], [key])).properties["uncertainty"][
        "parameters"
    ] == [key]


def test_a_path_may_lead_through_a_mode_with_a_dot_in_its_name():
    given = uncertain([[1]], ["modes.no. 1.weibull.shape"])
    assert cable(modes={"no. 1": WEIBULL}, **given).properties["uncertainty"] == given["uncertainty"]


@pytest.mark.parametrize(
    ("properties", "message"),
    [
        ({"law": 0.9}, "law must be"),
        ({"law": SimpleNamespace(law=None)}, "law must be"),
        ({"law": LAW, "reliability": 0.9}, "not both"),
        ({"law": {"weibul": {}}}, "did you mean"),
        ({"type": "old"} | uncertain(), "no failure law beside it"),
        (WEIBULL | uncertain([[1]], ["weibull.scale_year"]), "did you mean 'weibull.scale_years'"),
        (WEIBULL | uncertain([[1]], ["weibull.location_years"]), "above 0"),
        (WEIBULL | uncertain([[1]], ["length_km"]) | {"length_km": 2}, "unknown parameter"),
        (WEIBULL | uncertain(paths=PATHS[:1] * 2), "twice"),
        ({"modes": {"wear": LAW}} | uncertain([[1]], ["modes.wear.weibull.shape"]), "twice"),
        (WEIBULL | uncertain([], []), "not empty"),
        (WEIBULL | uncertain([[1, 0]]), "2 lists of 2"),
        (WEIBULL | uncertain([[1, 0], [0.1, 1]]), "symmetric"),
        (WEIBULL | uncertain([[1, 2], [2, 1]]), "semi-definite"),
        (WEIBULL | uncertain([[0, 1e-9], [1e-9, 1]]), "semi-definite"),
        (WEIBULL | uncertain([[-1, 0], [0, 1]]), "variance"),
        (WEIBULL | uncertain([[1, "0"], [0, 1]]), "finite numbers"),
        (WEIBULL | uncertain([[1, np.nan], [np.nan, 1]]), "finite numbers"),
    ],
)
def test_a_bad_law_is_refused(properties, message):
    with pytest.raises(InputError, match=message):
        cable(**properties)


def test_a_matrix_passes_exactly_when_it_has_no_negative_eigenvalue():
    rng, modes = np.random.default_rng(1), {name: {"failures_per_year": 1} for name in "abcd"}
    paths = [f"modes.{name}.failures_per_year" for name in modes]
    for _ in range(50):
        axes = np.linalg.qr(rng.normal(size=(4, 4)))[0] * 10 ** rng.uniform(-8, 3, (4, 1))
        assert cable(modes=modes, **uncertain(axes * [1, 2, 0, 0] @ axes.T, paths)).law
        with pytest.raises(InputError):
            cable(modes=modes, **uncertain(axes * [1, 2, 1, -0.01] @ axes.T, paths))


@pytest.mark.parametrize("name", [*AWKWARD_NAMES, "a.b", "]\n[x", "\x7f"])
def test_a_block_reads_back_whatever_its_name(name):
    assert tomllib.loads(type_block(name, LAW)) == {"type": {name: LAW}}
