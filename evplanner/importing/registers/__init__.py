"""Public registers of chargers, as they are downloaded. Each has a file that says what its columns mean."""
