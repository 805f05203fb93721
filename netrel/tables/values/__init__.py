"""What cells say: numbers, dates and flags as people write them, and whether a column is plausible."""
