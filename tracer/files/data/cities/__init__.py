"""A tour's distances, or the coordinates of its cities, from a table file. `reading` is the way in."""
