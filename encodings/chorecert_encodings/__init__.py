"""The SAT and SMT encodings, on plain numbers.

The modules here are trusted, since the checker rebuilds its formulas with them. They use the standard library
alone, and the order of their variables and clauses is part of the certificate format. Only the solvers use
`untrusted/`.
"""
