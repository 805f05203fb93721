"""What a reader looks at: the *diagram* of a network, the *plot* of a result, and the *report* with both.

A view works nothing out for itself. It lays out the network and what the analyses return.
"""
