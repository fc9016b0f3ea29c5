"""Simulated annealing over sites, designs, years and assignments. It takes any study."""
