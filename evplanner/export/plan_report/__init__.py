"""The report on one plan, for those who decide: one description, from which its sheets and its PDF are made."""
