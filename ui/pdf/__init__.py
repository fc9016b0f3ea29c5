"""A report as a PDF. Qt sets the text, so that every script that the computer has a font for comes out right."""
