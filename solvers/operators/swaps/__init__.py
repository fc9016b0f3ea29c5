"""Iterated local search with fast swaps, for studies in which each visit goes to the nearest station."""
