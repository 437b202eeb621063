"""Working that is typed straight into the hand tables, and marked as it is entered."""
