"""Failure laws: the chance that a component which works today survives the coming years.

A law is given a component's *service*, its age and length, and answers with its *chances*: the reliability
and the unreliability, each computed directly. *Modes* are laws that compete for one component, and a
*bundle* is several cables that count as one. A *flow* is the chances together with the failures a year.

`scalar` has the laws themselves, and `arrays` the same for many components at many times. `rates` combines
flows, `normal` serves the lognormal law, and `covariance` checks how well a fitted law is said to be known.
"""
