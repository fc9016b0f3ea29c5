"""The compiled loops of the swap search."""
