"""Ways to find plans."""

from solvers.run import solve

__all__ = ["solve"]
