"""The page for many runs."""
