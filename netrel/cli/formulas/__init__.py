"""The commands that answer in symbols: formulas, signed sums and minimal paths."""
