"""A tour on its map, queens on their board, and a population on its fitness surface."""
