from pathlib import Path

import pytest

import netrel

FROZEN = Path(__file__).parent / "format1"


@pytest.mark.parametrize("name", ["grid.toml", "grid.xlsx"])
def test_a_released_grid_opens_whole(name):
    net = netrel.load(FROZEN / name)
    cable = net.cables["A"].properties
    assert (net.sources, net.targets) == (("S",), ("a", "b"))
    assert (cable["cost"], cable["age_years"], len(cable["geometry"])) == (2000, 35, 3)
    assert net.nodes["b"].properties["position"] == [10.03, 50.005]

    # A fault on A leaves all 40 customers off until the tie is closed. One on B has b off until its repair.
    result = netrel.supply(net)
    assert result.saifi == pytest.approx(0.2 + 0.1 * 10 / 40)
    assert result.saidi_hours == pytest.approx(0.2 * 0.75 + 0.1 * 8 * 10 / 40)
    assert result.ens_mwh == pytest.approx(0.2 * 0.75 * 0.3 + 0.1 * 8 * 0.1)
