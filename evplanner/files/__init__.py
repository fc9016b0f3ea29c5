"""From files to editable tables, with no knowledge of what the cells mean."""
