"""What a chromosome means: encodings, formulas and dispatch."""
