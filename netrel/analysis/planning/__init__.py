"""What to replace within a budget.

`renewal` is the entry point. A *candidate* is a cable that replacement would improve, and a *plan* is a set
of candidates. A *planner* finds the best plan for one kind of objective:

- `unreliability` evaluates `plans` on the decision diagram. `heuristic` finds a good one quickly, and
  `branch_and_bound` proves it the best or improves on it.
- `linear` solves a `knapsack` problem, and `schedule` spreads such a plan over several years.
- `general` serves any other objective, and proves nothing.

*Effort* is counted in steps and never by a clock, so the same input always gives the same plan.
"""
