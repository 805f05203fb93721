"""The supply indices of a distribution grid, by failure-mode analysis: one fault at a time.

Cables and nodes are both *vertices*, and each cable *end* is an edge that may carry a device. A *section* is
a set of vertices that cannot be separated at some moment. The *dead zone* of a fault is its section when only
breakers and fuses have acted. A *stage* is a time at which more devices become operable, so that sections get
smaller and more open points can be closed. A *load point* is a node that has customers or a load.

`grid` numbers the network and its devices. `sections` finds what each section's loss cuts off, for all
sections at once, and `search` follows a single fault. `interruptions` combines the two into who is off and
for how long. `faults` takes rates and repair times from the laws, and `study` joins them to the grid and its
loads. `supply` makes the `results` from a study, with the help of `feeders`, `intervals`, `one_fault` and
`assumptions`, and `printing` lays them out.
"""
