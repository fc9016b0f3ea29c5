"""Steps that rework a study: demand spread within its areas, sites along streets, and stations marked as built."""
