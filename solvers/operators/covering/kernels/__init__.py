"""The compiled loops of the covering search."""
