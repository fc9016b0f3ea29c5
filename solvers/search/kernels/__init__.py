"""The compiled search state."""
