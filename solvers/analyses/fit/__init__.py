"""Fitting a study to what its existing stations really sell."""
