"""Is every target reached from a source? The engine answers in integers and arrays, and knows no names.

`solver.solve` gives one answer for one set of probabilities. `compiler.compile_problem` gives a diagram,
to evaluate often. Both take a `problem.Problem` through these stages:

1. `reduction` merges what lies in series or in parallel, and splits the rest into cores.
2. `ordering` chooses the order in which to decide each core's links.
3. `frontier` decides them one by one, within a `budget`.
4. `diagram` keeps that search as gates, and evaluates them.

`bounds` brackets the cores that are beyond the exact search, `sampling` estimates the rest,
and `cuts` lists the minimal cuts. `pruning` gives a diagram of the likely states where no exact one fits.

Words
-----
signal
    The number of something that either works or fails: the constants NEVER and ALWAYS, then the
    components, then the gates.
chances
    A signal's reliability and unreliability, called `works` and `fails`, or `p` and `q`. Both are carried
    throughout, because `1 − p` would lose the digits of a tiny `q`.
gate
    A signal made of three earlier ones: it is `high` if its `condition` works, and otherwise `low`.
diagram
    A list of gates, of which one, the *root*, works exactly when the network does.
link
    A cable, or several that were merged, from its *tail* node to its *head* node. An *arc* is one
    direction of a link.
risk
    A signal that several links share. Its failure takes them all out.
terminal
    A source or a target. A node is *fed* if a source reaches it.
core
    A part of the network that no reduction shrinks further, and that shares no component with the rest.
step
    The decision of one link or one risk, with a branch for working and a branch for failed.
frontier
    The nodes that have both decided and undecided links. Each holds a numbered *slot* while it is there.
state
    All that the decided links mean for the undecided ones: chiefly, which frontier nodes reach which.
    Its *mass* is the probability of arriving in it.
need
    In a state, the slots that reach a target which is not fed yet. One of them must be fed later.
level
    All the distinct states after one step. In `sampling`, a level is instead a time at which histories
    are cloned.
lane
    One of several numbers that are worked out side by side: in the search, a state's mass under one
    combination of failed risks; in a diagram, one of many inputs.
kernel
    A function that Numba compiles. A small problem takes the *plain* path, in Python, and never loads it.
    `kernels` says when one is worth loading.
"""
