"""What to replace within a budget.

`renewal` is the entry point. A *candidate* is a cable that replacement would improve, and a *plan* is a set
of candidates. `plans` prices and evaluates plans, `heuristic` finds a good one quickly, and
`branch_and_bound` proves it the best or improves on it. *Effort* is counted in steps and never by a clock,
so the same input always gives the same plan.
"""
