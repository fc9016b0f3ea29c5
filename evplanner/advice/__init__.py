"""What a planner should know beside the figures: why nothing fits, and what looks suspect."""
