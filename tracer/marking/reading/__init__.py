"""Tie each figure to a quantity of the calculation. Each module offers the readings of one step of a GA."""
