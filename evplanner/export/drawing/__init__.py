"""Maps and charts as plain shapes, which a picture and a PDF can both be made from."""
