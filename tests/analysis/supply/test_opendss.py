import pytest

import netrel
from tests.analysis.supply.opendss import opendss_indices, radial, write_script, write_tables

pytest.importorskip("opendssdirect")


@pytest.mark.parametrize(("seed", "size"), list(enumerate([2, 5, 12, 30, 30, 100, 400])))
def test_radial_grids_with_fuses_agree_with_opendss(tmp_path, seed, size):
    lines = radial(seed, size)
    cables, nodes = write_tables(lines, tmp_path)
    found = netrel.supply(netrel.load(cables, nodes=nodes, source="b0"))
    expected = opendss_indices(write_script(lines, tmp_path))
    assert (found.saifi, found.saidi_hours) == pytest.approx(expected, rel=1e-10)
