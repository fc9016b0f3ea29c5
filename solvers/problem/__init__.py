"""A study as arrays: its clients, designs, trips and limits, and the costs that every solver shares."""
