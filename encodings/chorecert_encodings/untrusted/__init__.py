"""Encodings that only the solvers and `export` use. No certificate rests on them."""
