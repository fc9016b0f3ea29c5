"""The pages Data and Settings."""
