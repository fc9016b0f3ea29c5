"""The compiled loop that looks for waste."""
