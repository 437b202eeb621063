"""Worksheets as files to fill in or print."""
