import netrel
from netrel.network.internals import origin_of


def test_a_saved_plan_still_says_that_its_other_devices_are_assumed(tmp_path):
    net = netrel.Network("S")
    for start, end in ("Sa", "ab"):
        net.add_node(end, customers=10)
        net.add_cable(start + end, start, end, failures_per_year=1, repair_hours=5)
    plan = netrel.reinforce(net, 1, objective="saidi", remote_switch_cost=1)
    netrel.save(plan.network, tmp_path / "plan.toml")
    assert plan.build
    assert any("named no device" in line for line in origin_of(netrel.load(tmp_path / "plan.toml")).warnings)
    assert not origin_of(net).warnings
