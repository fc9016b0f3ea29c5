"""The one map: a scene, and its layers as plain shapes, which the window, the PDF and the workbook all paint."""
