"""Results and studies as workbooks and JSON."""
