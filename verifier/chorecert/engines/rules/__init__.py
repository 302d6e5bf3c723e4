"""Questions and shares under rules. They become an integer program, and its refutations linear lemmas."""
