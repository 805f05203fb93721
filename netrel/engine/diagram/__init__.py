"""A network as a list of if-then-else gates, which gives each further answer in one pass.

`builder` collects the gates into a `diagram.Diagram`, and `evaluate.Evaluator` gives its reliability and
derivatives. That uses `passes` for one input, `many_inputs` for many, and `differences` where a derivative
would be lost in rounding. `pruned` evaluates a diagram from which states were dropped, and bounds the error.
"""
