"""Where cells come from: text, workbooks and Python's own tables. Each gives a *grid* of raw cells."""
