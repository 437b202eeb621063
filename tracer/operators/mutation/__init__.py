"""Mutation. A scope (`per_…`) chooses the genes, and an operator says what happens to them."""
