"""The one declaration of every setting, column, metric and limit."""
