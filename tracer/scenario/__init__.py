"""Read and check a scenario."""
