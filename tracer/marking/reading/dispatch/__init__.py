"""Sheets of economic dispatch."""
