"""From tables to a validated study or plan."""
