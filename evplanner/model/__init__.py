"""What a study and a plan are. Everything here is read-only."""
