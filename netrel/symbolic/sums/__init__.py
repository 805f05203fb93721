"""The signed sums F = S0 − S1 + S2 − …, where Sk adds up the subgraphs with k loops.

`signed_sums` is the entry point. A *subgraph* is an acyclic union of routes that reaches every target.
`routes` and `subgraphs` list them, `expansion` holds their terms, and `counting` finds the sums' values
where the subgraphs are too many to list. Two independent checks follow: `inclusion_exclusion`, term by
term, and `residues`, against the engine modulo a prime.
"""
