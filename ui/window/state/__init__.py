"""What the window is about, with no widgets: the study, the search and the results."""
