"""The chance that each node is fed, for all nodes from one search. It takes two-way links only.

`solve` has the entry points. `parts` splits the network at its cut nodes. In each part, `merging` joins links
in series and in parallel. What is left is a *mesh*: `steps` orders its links, `search` finds its states,
and `passes` goes over them forward and backward. The passes give each link's *ends*: the chances that they
are fed, given that the link works and given that it has failed. Undoing the merges in turn leads from
those to every node. A `circuit` records all this, to give the derivatives in one more pass.

Every chance is a sum of products, so a tiny one keeps its digits. All of it is Python and NumPy.

The passes are those of Nakamura, Inoue, Nishino and Yasuda, "Efficient Network Reliability Evaluation for
Client-Server Model", 2021.
"""
