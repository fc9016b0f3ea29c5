"""The search for plans under `directed` whose stations are full."""
