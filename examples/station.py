"""One station under both readings: an end needs any of its cable groups, or all of them."""

import netrel

x = {"switch": [0.98, 0.96], "track": [0.95], "signal": [0.94, 0.92]}
y = {"switch": [0.96], "track": [0.95, 0.93], "signal": [0.92]}

for needs in ("any", "all"):
    station = netrel.Station(x, 0.999, y, needs=needs)
    print(f"an end needs {needs} of its groups: F = {netrel.analyze(station).reliability:.12f}")
