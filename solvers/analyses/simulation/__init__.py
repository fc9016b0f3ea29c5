"""A plan's stations simulated visit by visit, to hold the model's queues against."""
