"""The compiled loops that repair and score a whole population."""
