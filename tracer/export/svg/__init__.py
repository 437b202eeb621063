"""Wheels and drawings as SVG, light enough to have one for every step."""
