"""The draws, the starts, and the loop that emits events."""
