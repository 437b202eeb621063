"""Ways of crossing two parents, and of pairing the pool for them."""
