"""Z3 as a search, and its formulas."""
