"""Each paper's own experiment, on our study of it."""
