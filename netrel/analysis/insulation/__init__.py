"""Diagnosis from measured insulation resistances. It needs no failure laws.

`insulation` is the entry point. `readings` sorts the measurements into a *history* for each cable, `trends`
extends each history to a limit, and `widest_paths` finds the *way* to each target: the route whose weakest
cable is strongest. `results` holds the findings and their wording.
"""
