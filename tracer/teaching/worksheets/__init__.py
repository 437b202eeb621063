"""A worksheet: its tables, the small print that says which exercise it is, and its marking."""
