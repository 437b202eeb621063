"""Who is crossed with whom, where, and into what."""
