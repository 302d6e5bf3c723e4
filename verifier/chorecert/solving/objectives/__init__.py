"""What the local search of engines/local_search/ lowers when it improves an allocation."""
