"""The compiled formulas of the model. No solver has a formula of its own."""
