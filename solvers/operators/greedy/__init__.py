"""A quick first plan of sockets, for any share of the visits."""
