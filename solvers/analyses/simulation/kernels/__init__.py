"""The compiled part of the simulation."""
