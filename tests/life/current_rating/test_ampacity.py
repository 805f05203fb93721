"""Expected values are equations 1 and 2 of Ciufudean et al., or a heat balance solved by SciPy."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from netrel import InputError, ModelWarning
from netrel.life import ampacity

CABLE = dict(max_celsius=90, ambient_celsius=20, ohms_per_km=0.16, thermal_resistance=2.5, life_beta=12_000)
TABLED = dict(max_celsius=90, ambient_celsius=20, rated_amps=400, life_beta=12_000)


def life(celsius):
    return 175_200 * math.exp(12_000 / (celsius + 273) - 12_000 / 363)


def imbalance(celsius, amps, zero=-234.5):
    """The rise that the losses would sustain, less the rise that there is."""
    return amps**2 * 0.16e-3 * (celsius - zero) / (90 - zero) * 2.5 - (celsius - 20)


def test_the_ampacity_is_equation_2_times_the_factors():
    result = ampacity(**CABLE, dielectric_rise_celsius=2, ac_excess=0.05, derating=[0.8, 0.9])
    rated = math.sqrt(68 / (0.16e-3 * 1.05 * 2.5))
    assert (result.rated_amps, result.ampacity_amps) == pytest.approx((rated, 0.72 * rated))


def test_a_tabled_rating_moved_to_another_ambient_agrees_with_equation_2():
    hot = dict(ambient_celsius=45, dielectric_rise_celsius=3)
    rated = ampacity(**CABLE, dielectric_rise_celsius=3).ampacity_amps
    moved = ampacity(**TABLED | hot | dict(rated_amps=rated), rated_ambient_celsius=20)
    assert moved.ampacity_amps == pytest.approx(ampacity(**CABLE | hot).ampacity_amps)


def test_the_conventional_life_is_equation_1():
    result = ampacity(max_celsius=70, life_alpha=-23, life_beta=12_000)
    assert result.conventional_life_hours == pytest.approx(math.exp(-23 + 12_000 / 343))
    assert result.ampacity_amps is None and not result.life_assumed


def test_twenty_years_are_assumed_aloud():
    assert ampacity(**CABLE).conventional_life_hours == 175_200
    assert "assumed" in str(ampacity(**CABLE))
    assert "assumed" not in str(ampacity(**CABLE, life_hours=175_200))


@pytest.mark.parametrize("lag", [0, 0.01, 500])
def test_the_ampacity_carried_steadily_gives_the_conventional_life(lag):
    duty = ampacity(
        [5, 19], 320, **TABLED, derating=0.8, dielectric_rise_celsius=4, time_constant_hours=lag
    ).duty
    assert (duty.life_years, duty.equivalent_amps, duty.peak_celsius) == pytest.approx((20, 320, 90))
    assert duty.overload_hours == 0


@pytest.mark.parametrize(("conductor", "zero"), [("copper", -234.5), ("aluminium", -228)])
def test_each_step_uses_its_share_of_the_life_at_its_temperature(conductor, zero):
    hours, amps = [10, 12, 2], [0, 380, 500]
    celsius = [brentq(imbalance, 0, 300, args=(current, zero)) for current in amps]
    used = [h / life(t) for h, t in zip(hours, celsius, strict=True)]
    duty = ampacity(hours, amps, **CABLE, conductor=conductor).duty
    assert (duty.life_used_per_cycle, duty.life_years) == pytest.approx((sum(used), 24 / 8760 / sum(used)))
    assert (duty.overload_hours, duty.overload_share) == pytest.approx((2, used[2] / sum(used)))
    stated = ampacity(hours, celsius=celsius, **CABLE, conductor=conductor).duty
    assert (stated.life_years, stated.equivalent_amps) == pytest.approx(
        (duty.life_years, duty.equivalent_amps)
    )
    steady = ampacity([1], [duty.equivalent_amps], **CABLE, conductor=conductor).duty
    assert steady.life_years == pytest.approx(duty.life_years)


@pytest.mark.parametrize(
    ("hours", "amps", "lag"),
    [([10, 12, 2], [100, 380, 520], 1.5), ([0.05, 8760], [1500, 0], 0.5), ([3, 1], [200, 600], 8)],
)
def test_thermal_lag_matches_an_integrated_heat_balance(hours, amps, lag):
    def slopes(_, state, current):
        return imbalance(state[0], current) / lag, 175_200 / life(state[0])

    def cycle(celsius):
        state = [celsius, 0]
        for span, current in zip(hours, amps, strict=True):
            state = solve_ivp(slopes, (0, span), state, "LSODA", args=(current,), rtol=1e-10, atol=1e-12).y[
                :, -1
            ]
        return state

    start = brentq(lambda celsius: cycle(celsius)[0] - celsius, 10, 150)
    duty = ampacity(hours, amps, **CABLE, time_constant_hours=lag).duty
    assert duty.life_used_per_cycle == pytest.approx(cycle(start)[1] / 175_200, rel=1e-6)


@pytest.mark.parametrize("seed", range(5))
def test_a_cycle_may_start_anywhere_and_a_long_lag_sees_only_the_rms_current(seed):
    rng = np.random.default_rng(seed)
    hours, amps = rng.uniform(0.1, 5, 12), rng.uniform(0, 520, 12)
    first, rolled = (
        ampacity(np.roll(hours, k), np.roll(amps, k), **CABLE, time_constant_hours=2).duty for k in (0, 5)
    )
    assert first.life_years == pytest.approx(rolled.life_years)
    assert ampacity(hours, amps, **CABLE, time_constant_hours=1e7).duty.equivalent_amps == pytest.approx(
        first.rms_amps
    )


def test_a_temperature_that_no_insulation_bears_is_doubted():
    with pytest.warns(ModelWarning, match="fails outright"):
        ampacity([1e-3, 100], [640, 100], **TABLED)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (dict(hours=[1, 0]), "row 2: hours"),
        (dict(amps=[-1, 0]), "row 1: amps"),
        (dict(amps=[1, 2000]), "row 2: 2000 A would melt"),
        (dict(amps=[1, 1e200], time_constant_hours=1), "row 2: .* would melt"),
        (dict(amps=[900, 900], time_constant_hours=100), "hotter with every cycle"),
        (dict(celsius=[80, 90]), "either amps or celsius"),
        (dict(amps=None, celsius=[80, -300]), "row 2: celsius"),
        (dict(life_beta=None), "needs life_beta"),
        (dict(life_alpha=1, life_hours=1), "not both"),
        (dict(ambient_celsius=None), "needs ambient_celsius"),
        (dict(ambient_celsius=90), "no current at all"),
        (dict(max_celsius=math.nan), "max_celsius"),
        (dict(ohms_per_km=1), "not both"),
        (dict(rated_amps=None), "give rated_amps"),
        (dict(derating=[80]), "derating"),
        (dict(conductor="aluminum"), "did you mean 'aluminium'"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(InputError, match=message):
        ampacity(**TABLED | dict(hours=[1, 2], amps=[100, 200]) | change)
