"""Methods for heterogeneous machines, on which an item's size depends on the container."""
