"""The methods of the five papers, one a file."""
