"""Who goes on to the next generation."""
