"""The solver that proves its answer, on the studies that allow it."""
