"""A whole model from tables: cables, nodes, types and risks, as sheets of a workbook or as separate files."""
