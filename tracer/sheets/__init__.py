"""A person's file as figures with their places. It knows nothing of genetic algorithms."""
