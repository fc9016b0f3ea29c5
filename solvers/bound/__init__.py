"""A proven lower bound on total cost."""
