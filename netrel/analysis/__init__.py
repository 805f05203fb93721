"""The questions that a user asks of a network, with a module or a package for each.

Each has a public function, which checks its arguments and returns a frozen result. A *component* is
whatever can fail: a cable, a shared risk, or a node with a failure law. The network *works* while every
target is reached from a source. Its *reliability* is the chance that it works throughout the *horizon*
(`time_years`) with no repair, and its *unreliability* is the complement, worked out separately so that a
tiny one keeps its digits.

Most analyses share one decision diagram of the network, from `diagrams.evaluator_of`.
"""
