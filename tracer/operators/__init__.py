"""Selection, crossover, mutation and survival: a module for each operator, and `table`, which lists them by name.

On arrays, places count from 0; in events and words, from 1. A score is a fitness turned so that more is better.
"""
