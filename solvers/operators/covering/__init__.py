"""The search for stations that leave no trip longer than a given distance."""
