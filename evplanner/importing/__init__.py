"""Adding one downloaded file to a study: its layer, its rows and its columns, and then the study's other sheets."""
