"""Simulated annealing over sites, designs and years: the search of `auto` for a real city."""
