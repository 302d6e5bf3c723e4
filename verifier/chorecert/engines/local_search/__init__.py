"""The local search: one neighbourhood and one loop. solving/objectives/ has more objectives for it."""
