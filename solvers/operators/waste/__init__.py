"""Taking out each station and charger that no objective and no limit needs."""
