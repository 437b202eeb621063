"""What a chromosome means: its fitness, by formulas or by a dispatch."""
