"""Reduce, order, compile, evaluate. Integers and arrays only: the engine knows no names."""
