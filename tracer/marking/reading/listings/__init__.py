"""Chromosomes that are listed: for the first time, or again as they stood before."""
