"""The one way from a graph to a network, whether the graph was in a file or in NetworkX.

A parser, or `from_networkx`, states the graph as a `data.Graph`. `attributes` says what the values on its
nodes and edges mean, and `building` makes the network. A *doubt* is a reading that is likely but not
certain: it becomes a warning.
"""
