"""The Chinese translation, which a model made."""
