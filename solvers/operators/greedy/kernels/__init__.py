"""The compiled loop that adds sockets where they serve most for the money."""
