"""The compiled part of the annealing."""
