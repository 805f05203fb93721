"""The model: networks of cables, nodes and shared risks; chains of them; railway stations.

A *component* is a cable, a node or a *risk*, which is something like a trench whose failure takes out
every cable that names it. A component has *properties*, each of them declared in `properties.table`. Those
that it states itself are *given*; the rest come from its *type*, a named set of defaults. A *bundle* is a
component made of several cables, its *members*. The *terminals* are the sources and the targets, and with
the *horizon* (`time_years`) they make the network's *question*: is every target still reached by then?

Other packages read a network through its public properties, and use `internals` for the little else that
they need. `many` resolves components in bulk, and `to_problem` turns
a network into the engine's numbers.
"""
