"""From the figures of a sheet to their verdicts."""
