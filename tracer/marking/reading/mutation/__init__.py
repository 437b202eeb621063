"""Where mutation strikes, and what it makes."""
