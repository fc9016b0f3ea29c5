"""Questions that take many runs or a simulation to answer. They call the solvers, and no solver calls them."""
