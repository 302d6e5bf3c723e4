"""Says whether a cost is additive, submodular or subadditive, and shows each "no" with two sets."""
