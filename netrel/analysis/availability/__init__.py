"""The long-run figures of a network whose components are repaired.

`repair` finds each component's *steady state*: the share of the time in which it works, and how often it
fails. `every_target` combines those into the *outages* of each target or each pair of nodes, as arrays.
`availability` adds those of the whole network, and lays them out for a reader.
"""
