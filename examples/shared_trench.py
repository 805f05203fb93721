"""What a second cable is worth when it lies in the same trench as the first. The figures are synthetic."""

import netrel

for second_trench in ("north", "south"):
    net = netrel.Network(source="substation", target="depot")
    net.add_type("PE", failures_per_100km_year=0.8)
    for trench in sorted({"north", second_trench}):
        net.add_risk(trench, failures_per_year=0.005)
    net.add_cable("main", "substation", "depot", type="PE", length_km=1.2, risks=["north"])
    net.add_cable("reserve", "substation", "depot", type="PE", length_km=1.2, risks=[second_trench])
    chance = netrel.analyze(net).unreliability
    print(
        f"reserve in the {second_trench} trench: the depot is cut off within a year with chance {chance:.1e}"
    )
