"""Our own solver: iterated local search over sites, with each station sized for its load."""
