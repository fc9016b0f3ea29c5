"""The compiled loops of the search under tight capacities."""
