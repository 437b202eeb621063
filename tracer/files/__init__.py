"""People's files as plain text and rows of cells, and safe writing."""
