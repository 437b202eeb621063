"""Marking a person's sheet, and auditing a trace."""
