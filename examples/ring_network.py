"""From a register and a failure log to a renewal plan and a report. The data is synthetic.

Run it in a clone, where models/ is. It writes types.toml and report.html.
"""

import netrel

register, log = "models/ring-register-synthetic.xlsx", "models/ring-failures-synthetic.xlsx"
netrel.save(netrel.life.fleet(register, log, first_year=2000, last_year=2024), "types.toml")
net = netrel.load(register, types="types.toml", as_of=2025, source=["North", "South"], all_targets=True)

print(netrel.analyze(net))
print(netrel.importance(net).components[0].name, "matters most")
print(netrel.renew(net, 1_000_000, new_type="XLPE"))
print(netrel.report(net, "report.html", budget=1_000_000, new_type="XLPE"))
