"""Questions and refutations in the formats of other tools: DIMACS, SMT-LIB, DRAT and LRAT."""
