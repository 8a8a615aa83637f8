"""From a file's bytes to one table of text: format, encoding, sheet, header and stray rows."""
