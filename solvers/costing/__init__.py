"""A study as weighted costs and neighbour lists, which the search, the bound and the exact solver share."""
