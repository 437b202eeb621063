"""Selection, crossover, mutation and survival: pure functions of members and draws.

Places are counted from 0 here. A score is a fitness turned so that more is better.
"""
