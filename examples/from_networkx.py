"""Analyse a NetworkX graph: a 4 by 4 grid, corner to corner and as a whole."""

import networkx as nx

import netrel

net = netrel.Network.from_networkx(nx.grid_2d_graph(4, 4), (0, 0), (3, 3), reliability=0.9)
print("corner to corner:", netrel.analyze(net).reliability)
print("every node:      ", netrel.analyze(net.replace(all_targets=True)).reliability)
print(netrel.formula(net, form="polynomial"))
