"""The local search: one neighbourhood and one loop, for several objectives and acceptance rules."""
