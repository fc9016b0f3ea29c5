"""Making a study fine enough for walks: demand spread within its areas, and sites along streets."""
