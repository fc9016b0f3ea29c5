"""What every solver takes and returns: its parameters, its stop rule, its result, and the parts of the model."""
