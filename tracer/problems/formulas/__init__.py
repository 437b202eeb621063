"""Formulas as people type them: read, checked, evaluated on arrays and written out."""
