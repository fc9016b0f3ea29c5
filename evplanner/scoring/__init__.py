"""From a plan to its figures."""
