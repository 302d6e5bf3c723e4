"""Construction heuristics: greedy allocations with a low worst ratio. They need not be allowed ones."""
