"""The long-run figures of a network whose components are repaired.

`repair` finds each component's *steady state*: the share of the time in which it works, and how often it
fails. `availability` combines those into the *outages* of the network and of each target.
"""
