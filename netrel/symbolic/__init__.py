"""Paths and loops, inclusion–exclusion, formulas and their export."""
