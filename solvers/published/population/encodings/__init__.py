"""How genes stand for a plan, one encoding a file."""
