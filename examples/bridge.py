"""Build the bridge in Python, and get its signed sums, reliability, formula and diagram."""

import netrel

net = netrel.Network(source="IN", target="OUT", name="Bridge")
net.add_cable("A", "IN", "X", reliability=[0.92, 0.88])  # a bundle, averaged
net.add_cable("B", "X", "OUT", reliability=0.8)
net.add_cable("C", "IN", "Y", reliability=0.85)
net.add_cable("D", "Y", "OUT", reliability=0.95)
net.add_cable("E", "X", "Y", reliability=0.7)

print(netrel.signed_sums(net), netrel.analyze(net), netrel.formula(net), sep="\n\n")
netrel.draw(net, "bridge.svg")
print("\nThe diagram is in bridge.svg.")
