"""`renew` and `importance` under other objectives, against every plan and the brute-force indices."""

import itertools
import json
import math
import random
import subprocess
import sys

import numpy as np
import pytest

import netrel
from netrel import InputError, Network, importance, renew
from netrel.analysis.objectives import OBJECTIVES, Unreliability
from netrel.analysis.planning import schedule
from netrel.network.internals import rebuilt
from tests.analysis.supply.oracle import indices, random_grid

pytestmark = pytest.mark.filterwarnings("ignore::netrel.ModelWarning")

KEYS = {"saidi": "saidi_hours", "saifi": "saifi", "ens": "ens_mwh"}
NEW = {"weibull": {"shape": 0.5, "scale_years": 100}, "repair_hours": 2}


def hazard(law, age):
    shape, scale = law["shape"], law["scale_years"]
    return scale**-shape if age == 0 and shape < 1 else shape / scale * (age / scale) ** (shape - 1)


def worn_grid(seed):
    """A grid of constant rates, and its twin in which every cable wears and has a cost."""
    plain, rng = random_grid(seed, most_nodes=6), random.Random(seed)

    def given(part):
        if part.kind != "cable":
            return part.given
        law = {"shape": rng.choice([2, 3]), "scale_years": rng.uniform(5, 15)}
        own = {key: value for key, value in part.given.items() if key != "failures_per_year"}
        return own | {"weibull": law, "age_years": rng.randint(5, 20), "cost": rng.randint(1, 9) / 10}

    return plain, rebuilt(plain, types={"new": NEW}, given=given)


def index_in(year, starts, plain, worn, objective):
    """The oracle's index in a year from 0, if the cables are replaced in the years that `starts` gives."""

    def given(part):
        if part.kind != "cable":
            return part.given
        if (age := year - starts.get(part.name, math.inf)) >= 0:
            return part.given | {"failures_per_year": hazard(NEW["weibull"], age), "repair_hours": 2}
        own = worn.cables[part.name].given
        return part.given | {"failures_per_year": hazard(own["weibull"], own["age_years"] + year)}

    return indices(rebuilt(plain, given=given))[KEYS[objective]]


@pytest.mark.parametrize("years", [None, 3])
@pytest.mark.parametrize("seed", range(12))
def test_no_plan_is_better(seed, years, monkeypatch):
    (plain, worn), objective, count = worn_grid(seed), list(KEYS)[seed % 3], years or 1
    names = list(worn.cables)[:5]
    tenths = {name: round(10 * worn.cables[name].given["cost"]) for name in names}

    def mean(starts):
        return np.mean([index_in(year, starts, plain, worn, objective) for year in range(count)])

    before = mean({})
    gains = {(name, year): before - mean({name: year}) for name in names for year in range(count)}
    least = before - max(
        sum(gains.get(choice, 0) for choice in zip(names, when, strict=True))
        for when in itertools.product(range(-1, count), repeat=len(names))
        if all(
            sum(tenths[name] for name, own in zip(names, when, strict=True) if own == year) <= 9
            for year in range(count)
        )
    )
    asked = {"new_type": "new", "candidates": names, "objective": objective, "years": years}
    if max(gains.values()) < 1e-12:
        with pytest.raises(InputError, match="improves no cable"):
            renew(worn, 0.9, **asked)
        return
    plan = renew(worn, 0.9, **asked)
    starts = {cable["name"]: (cable["year"] or 1) - 1 for cable in plan.cables}
    assert plan.optimal and plan.unreliability_after is None
    assert (plan.before, plan.after, mean(starts)) == pytest.approx((before, least, least))
    assert sum(cable["gain"] for cable in plan.cables) == pytest.approx(before - least)
    for year in plan.years or []:
        assert year["cost"] <= 0.9
        assert year["after"] == pytest.approx(index_in(year["year"] - 1, starts, plain, worn, objective))
        assert year["without"] == pytest.approx(index_in(year["year"] - 1, {}, plain, worn, objective))
    monkeypatch.setattr(schedule, "CORE", 2)
    assert renew(worn, 0.9, **asked).lower_bound <= least * (1 + 1e-9)


@pytest.mark.parametrize("objective", KEYS)
def test_a_gain_is_the_fall_if_the_component_never_failed(objective):
    net = random_grid(5)
    ranking, value = importance(net, objective=objective), indices(net)[KEYS[objective]]
    assert ranking.value == pytest.approx(value) and ranking.unreliability is None
    for row in ranking.components:
        perfect = rebuilt(
            net,
            given=lambda part, row=row: (
                part.given | ({"failures_per_year": 0} if part.name == row.name else {})
            ),
        )
        assert row.gain == pytest.approx(value - indices(perfect)[KEYS[objective]], abs=1e-12)
        assert row.criticality is None


@pytest.mark.parametrize("seed", range(4))
def test_the_general_search_comes_close_to_the_proved_plan_and_claims_no_proof(seed, monkeypatch):
    monkeypatch.setitem(OBJECTIVES, "other", Unreliability("other", "other", "", ""))
    net = worn_grid(seed)[1].replace(all_targets=True, time_years=0.1)
    proved, found = renew(net, 1.2), renew(net, 1.2, objective="other")
    assert proved.optimal and not found.optimal and "not proved" in str(found)
    assert found.cost <= 1.2 and found.lower_bound <= proved.after * (1 + 1e-9)
    assert found.after == pytest.approx(proved.after, rel=0.02)


def feeder(cables):
    net, rng = Network("n0"), random.Random(0)
    net.add_type("old", weibull={"shape": 3, "scale_years": 40, "reference_km": 1}, repair_hours=9)
    for at in range(cables):
        own = {
            "length_km": rng.randint(100, 999) / 1000,
            "age_years": rng.randint(30, 70),
            "cost_per_km": 1e5,
        }
        net.add_cable(f"c{at}", f"n{at}", f"n{at + 1}", type="old", **own)
        net.add_node(f"n{at + 1}", customers=10)
    return net


def test_a_poor_objective_names_a_better_one():
    net = feeder(40)
    with pytest.raises(InputError, match=r"no target.*objective='saidi'"):
        importance(net)
    net = net.replace(all_targets=True)
    assert "objective='saidi'" in importance(net).advice
    assert importance(net.replace(time_years=0.01)).advice is None
    with pytest.raises(InputError, match="saidi, saifi or ens"):
        renew(net, 1, years=2)


def test_members_of_a_bundle_age_too():
    net, wear = Network("a"), {"shape": 2, "scale_years": 10}
    net.add_type("member", weibull=wear, age_years=20)
    members = [{"type": "member"}, {"weibull": wear}]
    net.add_cable("A", "a", "b", reliability=members, combine=2, age_years=5, repair_hours=3, cost=1)
    net.add_node("b", customers=1)
    plan = renew(net, 1, objective="saifi", years=2)
    assert [year["without"] for year in plan.years] == pytest.approx([0.5, 0.54])
    assert [year["after"] for year in plan.years] == pytest.approx([0, 0.04])


@pytest.mark.parametrize("years", [None, 2])
def test_a_plan_is_plotted_in_the_readers_unit(years, tmp_path):
    netrel.plot(renew(feeder(6), 1e5, objective="saidi", years=years), tmp_path / "plan.svg")
    assert "SAIDI, minutes" in (tmp_path / "plan.svg").read_text(encoding="utf-8")


def test_the_solvers_own_lines_stay_out_of_the_output():
    program = (
        "import os\nfrom netrel.runtime.stray_output import without_lines\n"
        "with without_lines(b'Highs'): os.write(1, b'Highs says\\n[1,\\n')\nprint('2]')"
    )
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True).stdout
    assert json.loads(printed) == [1, 2]
