"""The compiled loops of the annealing."""
