"""Many runs at once: comparisons, sweeps, stress tests and the papers' own experiments."""
