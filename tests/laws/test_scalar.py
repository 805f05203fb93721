"""Failure laws against closed forms, and against the same definitions in 60-digit decimals."""

import itertools
import math
import random
from decimal import Decimal, localcontext
from fractions import Fraction

import pytest

from netrel import InputError, Network
from netrel.laws.scalar import at_least

PAPER_CABLE = {"shape": 1.573, "scale_years": 2.138, "reference_km": 100}  # Sikora and Goňo, 2007


def chances(years=1, **properties):
    net = Network(time_years=years)
    net.add_cable("A", "a", "b", **properties)
    return net.components["A"].chances


def close(expected, rel=1e-13):
    return pytest.approx(expected, rel=rel, abs=0)


def from_hazard(hazard):
    return close((math.exp(-hazard), -math.expm1(-hazard)))


def test_a_stated_probability_ignores_horizon_length_and_age():
    assert chances(30, reliability=0.9, length_km=7, age_years=50) == (0.9, 0.1)


def test_the_complement_of_a_stated_probability_keeps_its_digits():
    assert chances(reliability=0.999999999999) == (0.999999999999, 1e-12)
    assert chances(unreliability=1e-30) == (1.0, 1e-30)


def test_a_constant_rate_has_no_memory():
    assert chances(3, failures_per_year=0.2, age_years=40, length_km=9) == from_hazard(0.6)


def test_a_tiny_rate_keeps_its_digits():
    assert chances(failures_per_year=1e-20)[1] == close(1e-20)


def test_a_rate_per_100_km_scales_with_length():
    assert chances(2, failures_per_100km_year=4.85, length_km=2.5) == from_hazard(4.85 * 0.025 * 2)


@pytest.mark.parametrize("law", [{"failures_per_100km_year": 1}, {"weibull": PAPER_CABLE}])
def test_a_law_per_length_needs_a_length(law):
    with pytest.raises(InputError, match="cable 'A': length_km is missing"):
        chances(**law)


def test_a_cable_in_service_survives_given_its_age():
    assert chances(weibull=PAPER_CABLE, length_km=2.5, age_years=20)[0] == pytest.approx(0.935034, abs=5e-7)


def test_length_rescales_a_weibull_law_as_published():
    scale = 2.138 / (2.5 / 100) ** (1 / 1.573)
    assert scale == pytest.approx(22.3091, abs=5e-5)
    whole = chances(7, weibull={"shape": 1.573, "scale_years": scale})
    assert chances(7, weibull=PAPER_CABLE, length_km=2.5) == close(whole)


def test_nothing_fails_before_the_weibull_location():
    law = {"shape": 2, "scale_years": 10, "location_years": 5}
    assert chances(2, weibull=law, age_years=3) == (1, 0)
    assert chances(4, weibull=law, age_years=3) == from_hazard(0.04)


@pytest.mark.parametrize("seed", range(50))
def test_weibull_laws_match_their_definition_even_over_a_short_horizon(seed):
    rng = random.Random(seed)
    shape, scale, age = rng.uniform(0.3, 6), rng.uniform(20, 200), rng.choice([0, rng.uniform(0, 60)])
    location, years = rng.choice([0, rng.uniform(0, age)]), 10 ** rng.uniform(-12, 1)
    with localcontext(prec=60):
        start, end = (
            ((Decimal(age) + Decimal(t) - Decimal(location)) / Decimal(scale)) ** Decimal(shape)
            for t in (0, years)
        )
    law = {"shape": shape, "scale_years": scale, "location_years": location}
    assert chances(years, weibull=law, age_years=age) == from_hazard(float(end - start))


@pytest.mark.parametrize(
    ("years", "properties", "expected"),
    [
        (0, {"weibull": {"shape": 0.5, "scale_years": 1}}, (1, 0)),
        (1, {"failures_per_100km_year": 5, "length_km": 0}, (1, 0)),
        (1, {"failures_per_year": 0}, (1, 0)),
        (1e300, {"failures_per_year": 1e300}, (0, 1)),
        (1, {"weibull": {"shape": 900, "scale_years": 1}, "age_years": 50}, (0, 1)),
    ],
)
def test_extremes_give_certainty_and_no_overflow(years, properties, expected):
    assert chances(years, **properties) == expected


def test_competing_modes_add_their_hazards():
    modes = {"random": {"failures_per_100km_year": 2}, "wear": {"weibull": {"shape": 2, "scale_years": 50}}}
    assert chances(modes=modes, length_km=3, age_years=20) == from_hazard(0.06 + (21**2 - 20**2) / 50**2)


def test_rare_modes_keep_their_digits():
    assert chances(modes={"short": {"unreliability": 1e-20}, "open": {"unreliability": 2e-20}})[1] == close(
        3e-20
    )


@pytest.mark.parametrize(
    ("combine", "expected"),
    [("mean", 0.8), ("all", 0.504), ("any", 0.994), (1, 0.994), (2, 0.902), (3, 0.504)],
)
def test_a_bundle_has_four_readings(combine, expected):
    assert chances(reliability=[0.9, 0.8, 0.7], combine=combine) == close((expected, 1 - expected))
    assert chances(unreliability=[0.1, 0.2, 0.3], combine=combine) == close((expected, 1 - expected))


def test_the_cables_of_a_bundle_take_its_length_unless_they_have_their_own():
    members = [{"failures_per_100km_year": 1}, {"failures_per_100km_year": 1, "length_km": 5}]
    assert chances(reliability=members, combine="all", length_km=2) == from_hazard(0.07)


@pytest.mark.parametrize("seed", range(20))
def test_at_least_k_of_n_matches_state_enumeration(seed):
    rng = random.Random(seed)
    fail = [Fraction(1, rng.choice([2, 7, 10**9])) for _ in range(rng.randint(1, 6))]
    needed = rng.randint(1, len(fail))
    works = sum(
        math.prod(1 - q if up else q for q, up in zip(fail, state, strict=True))
        for state in itertools.product((0, 1), repeat=len(fail))
        if sum(state) >= needed
    )
    assert at_least(needed, [(float(1 - q), float(q)) for q in fail]) == close(
        (float(works), float(1 - works))
    )
