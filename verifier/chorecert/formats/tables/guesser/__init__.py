"""Guesses the roles that neither an option nor a documented heading gives. Its word lists are frozen."""
