"""Practice: the replay asks for each cell before it shows it."""
