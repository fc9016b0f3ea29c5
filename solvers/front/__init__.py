"""The best plans of a run: the archive, the choice of an even spread, and how they improved."""
