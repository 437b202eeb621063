"""A roster: a list of names, or a table as a school system exports it."""
