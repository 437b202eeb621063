"""A tour on its map, queens on their board, a population on its fitness surface, and units on their cost curves."""
