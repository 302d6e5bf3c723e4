"""CaDiCaL as a search, and its proofs."""
